G = ss([-1 2 0; -2 -1 1; 0 0 -4], [1 0; 0 1; 1 1], [1 0 1; 0 1 0], [0 0; 0 0]); a = sort(pole(G)); b = zero(G); c = dcgain(G); d = ctrb(G); e = obsv(G.a, G.c); f = gram(G, 'c'); g = gram(G, 'o'); [P, X] = covar(G, [2 1; 1 3]); h = norm(G); k = norm(G, Inf, 1e-12); m = hsvd(G); n = isstable(G);
G = ss([0.5 0.2; -0.3 0.9], [1; 0.5], [1 2; 0 1], [0.3; 0], 0.1); a = dcgain(G); b = gram(G, 'c'); [P, X] = covar(G, 2); c = norm(G, 2); d = norm(G, Inf, 1e-12); [wn, zeta] = damp(G); e = isstable(G); f = size(zero(G), 1);
G = tf([1 -3], conv([1 0.4 4], [1 7])); [wn, zeta, p] = damp(G); p = sort(p); a = zero(G); b = norm(G); c = norm(G, Inf, 1e-12); d = isstable(tf(1, [1 0])); e = isstable(tf(1, [1 -1]));
A = diag(-10.^(-3:2:5)); G = ss(A, -diag(A), [1 -1 1 -1 1], 0); a = log(-sort(pole(G))); b = dcgain(G); c = norm(G); d = log(sort(abs(zero(G)))); e = freqresp(G, 10.^(-4:6));
n = 12; K = 2*eye(n) - diag(ones(n-1, 1), 1) - diag(ones(n-1, 1), -1); G = ss([zeros(n) eye(n); -K -0.1*K], [zeros(n, 1); eye(n, 1)], [0 0 0 1 zeros(1, 2*n - 4)], 0); a = sort(abs(zero(G))); a = a(1:16); b = dcgain(G); c = norm(G); d = norm(G, Inf, 1e-12); e = freqresp(G, [0.1 0.5 1.9]); f = step(G, 0:10:100);
G = tf([1 2 30], conv([1 1 4], conv([1 3], [1 20]))); g = hsvd(ss(G));
[Gm, Pm, Wcg, Wcp] = margin(tf(2, [1 3 2 0]));
[Gm, Pm, Wcg, Wcp] = margin(tf([-1 2], [1 3 4 1]));
[Gm, Pm, Wcg, Wcp] = margin(tf(10, [1 1 0]));
[Gm, Pm, Wcg, Wcp] = margin(tf(4, [1 3 3 1]));
[Gm, Pm, Wcg, Wcp] = margin(c2d(tf(2, [1 3 2 0]), 0.2)); % tolerance 1e-9 as Octave takes the roots of a polynomial
[Gm, Pm, Wcg, Wcp] = margin(ss(zpk([], [-0.01 -1 -100 -1e4], 2e5)));
G = tf([1 2], [1 0.4 4 0]); w = [0.1 1 2 3 20]; [mag, phase] = bode(G, w); mag = mag(:); phase = phase(:); [re, im] = nyquist(G, w); re = re(:); im = im(:);
G = tf([1 0.5], [1 -1.5 0.7], 0.1); w = [0.1 1 3 5 10 30]; [mag, phase] = bode(G, w); mag = mag(:); phase = phase(:);
G = ss([-1 2 0; -2 -1 1; 0 0 -4], [1 0; 0 1; 1 1], [1 0 1; 0 1 0; 1 1 1], [0 0; 0 1; 0 0]); a = sigma(G, [0.1 2 50]); [p, z] = pzmap(G); p = sort(p); z = numel(z);
G = ss([-1 2; -2 -1], [1 0; 1 1], [1 0; 1 1; 0 2], [0 0; 0 0; 0 0]); t = 0:0.25:2; [y, tout, x] = step(G, t); [b, tb, c] = initial(G, [1; -1], t);
G = tf([-2 1 1], [1 1 4]); t = 0:0.5:5; a = step(G, t); b = step(tf(1, [1 0 0]), t); c = impulse(tf(1, [1 -1]), t); d = step(tf(1e3, [1 1001 1e3]), t);
G = ss([0.5 0.2; -0.3 0.9], [1; 0.5], [1 2], 0.3, 0.1); t = 0:0.1:1; a = step(G, t); c = initial(G, [1 2], t); [d, td, x] = lsim(G, sin(5*t), t, [1; 0]);
G = ss([-1 2; -2 -1], [1 0; 1 1], [1 0; 1 1], [0 0; 0 3]); t = (0:0.1:2)'; y = lsim(G, [sin(t) t.^2], t); z = lsim(tf(1, [1 1 0]), t, t);
