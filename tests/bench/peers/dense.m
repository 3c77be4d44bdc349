% Prints the milliseconds of Octave's dense routines on the matrices in the current folder.
pkg load control
A = load('A.txt');
B = load('B.txt');
Q = eye(rows(A));
R = eye(columns(B));
best = Inf(1, 3);
for repeat = 1:30
  tic; [U, T] = schur(A); best(1) = min(best(1), toc);
  tic; X = lyap(A, Q); best(2) = min(best(2), toc);
  tic; X = care(A, B, Q, R); best(3) = min(best(3), toc);
end
printf('{"schur": %g, "lyap": %g, "care": %g}\n', 1000 * best);
