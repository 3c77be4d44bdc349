%% A Kalman filter on a deterministic disturbance
dt = 0.1; A = [1 dt; 0 1]; C = [1 0]; Q = 0.01*[dt^3/3 dt^2/2; dt^2/2 dt]; R = 0.25; N = 30;
t = (0:N-1)*dt; y = 0.5*t.^2 + 0.3*sin(37*t);
x = zeros(2, 1); P = eye(2); history = nan(2, N); spread = zeros(2, 2, N);
for k = 1:length(t)
  x = A*x; P = A*P*A' + Q;
  K = P*C'/(C*P*C' + R);
  x = x + K*(y(k) - C*x); P = (eye(size(A)) - K*C)*P;
  history(:, k) = x; spread(:, :, k) = P;
end
deviation = sqrt(squeeze(spread(1, 1, :)))'; clear spread
[worst, when] = max(abs(history(1, :) - y));
report = sprintf('worst %.3f at t = %g s, rms %s', worst, t(when), num2str(sqrt(mean((history(1, :) - y).^2)), 3));

%% Prediction matrices and the unconstrained gain of a predictive controller
M = expm([0 1 0; -2 -0.4 1; 0 0 0]*0.2); A = M(1:2, 1:2); B = M(1:2, end); N = 4;
blocks = arrayfun(@(k) A^k, (1:N)', 'UniformOutput', false); F = cell2mat(blocks);
G = zeros(2*N, N);
for k = 0:N-1, G = G + kron(diag(ones(N-k, 1), -k), A^k*B); end
Qbar = blkdiag(kron(eye(N-1), diag([10 1])), 20*eye(2));
H = G'*Qbar*G + 0.1*eye(N); L = chol((H + H')/2, 'lower');
K = L'\(L\(G'*Qbar*F)); radius = max(abs(eig(A - B*K(1, :)))); conditioning = cond(H);

%% A Riccati equation from the ordered Schur form, and Ackermann's formula
A = [0 1 0; 0 0 1; 1 -2 0.5]; B = [0; 0; 1]; n = rows(A);
[U, T] = schur([A, -B*B'; -eye(n), -A']); U = ordschur(U, T, real(ordeig(T)) < 0);
X = U(n+1:end, 1:n)/U(1:n, 1:n); clear U T
K = [zeros(1, n-1) 1]*inv([B A*B A^2*B])*polyvalm(poly([-1+1i, -1-1i, -3]), A);
closed = poly(A - B*K); text = mat2str(round(K*100)/100);

%% A frequency response by hand, with its margins
num = 4*[1 2]; den = conv([1 0], conv([1 1], [1 1.2 9])); w = logspace(-1, 2, 60);
L = polyval(num, 1j*w)./polyval(den, 1j*w); gain = 20*log10(abs(L)); phase = rad2deg(unwrap(angle(L)));
k = find(diff(sign(gain)), 1); crossover = interp1(gain(k:k+1), w(k:k+1), 0); clear L
margin = 180 + interp1(w, phase, crossover);
stable = all(real(roots(den + [zeros(1, numel(den) - numel(num)), num])) < 0);

%% Consensus on a ring with a shortcut
n = 6; Adj = circshift(eye(n), 1) + circshift(eye(n), -1); Adj(sub2ind([n n], [1 4], [4 1])) = 1;
L = diag(sum(Adj, 2)) - Adj; lambda = sort(eig(L)); resistance = n*trace(pinv(L));
[from, to] = find(triu(Adj)); followers = setdiff(1:n, [1 4]); variance = trace(inv(L(followers, followers)))/2;
names = strjoin(arrayfun(@(i, j) sprintf('%d-%d', i, j), from', to', 'UniformOutput', false), ', ');

%% Least-squares identification of an ARX model
u = sign(sin(0.3*(1:40).^1.3))'; y = filter([0 0.5 0.2], [1 -1.2 0.5], u) + 0.01*cos(5*(1:40))';
Phi = [-toeplitz(y(2:end-1), y([2 1])), toeplitz(u(2:end-1), u([2 1]))];
theta = Phi\y(3:end); fit = 100*(1 - norm(y(3:end) - Phi*theta)/norm(y(3:end) - mean(y(3:end)))); clear Phi
spectrum = abs(fft(y, 12));

%% A pendulum that swings % tolerance 1e-6
f = @(t, x) [x(2); -9.81*sin(x(1)) - 0.2*x(2)];
[t, x] = ode45(f, 0:0.25:2, [1; 0], odeset('RelTol', 1e-11, 'AbsTol', 1e-12));
rest = fzero(@(a) 9.81*sin(a) - 3, [0 1]);
period = 4*integral(@(p) 1./sqrt(9.81*(1 - sin(0.5)^2*sin(p).^2)), 0, pi/2);
best = fminsearch(@(p) (p(1) - 1)^2 + 10*(p(2) - p(1)^2)^2, [0 0], optimset('TolX', 1e-10, 'TolFun', 1e-16, 'MaxFunEvals', 2000, 'MaxIter', 2000));
