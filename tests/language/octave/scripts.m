% Each line is a script that leaves its answer in r, or fails. A ¶ stands for a line break.
% record.js stores Octave's answers in answers.json.

% Literals and spacing
a = 2; b = 3; r = [a -b, a - b, a-b, +a (b), a' -b', a+ b];
a = 'x'; r = [a ' -b', a' 'c'];
a = [1 2]; r = [a' a'; a(1) -a(2); a(1) - 1 (3)];
a = [1 2 3]; r = [a(end) a(end -1) a(1, end) -1];
a = 1; r = [a ~a, a ~= 2, a ~=2, a == 1 -1, a & 0 | 1];
r = [1 - ...¶ 2, 3 ...¶ 4];
r = [1, 2, ¶ 3, 4,¶];
r = [1 2 % one¶ % none¶ 3 4 # two¶];
r = [1e3 1E-2 .5 5. 1d2 2.5e+1];
r = [1./[1 2], 2.^[1 2], 1.', 2.\4, 3.*2];
r = [1i 2j 1e1i -3.5J + 1];
r = ['it''s' ' ' 'ok'];
r = ['ab'; 'cd'];
r = ["a\tb" "\"" 'c\n'];
r = ['a' 66];
r = ['%' '#' '...' ';' ']'];
r = [[] 1 []; zeros(1, 0) 2; []];
r = [zeros(0, 3); 1 2 3];
r = [zeros(2, 0), ones(2, 1)];
r = [zeros(1, 0), zeros(1, 0)];
r = [true false];
r = [true 2];
r = [[], true];
r = [1 2; 3];
r = [[1; 2] [1 2]];
r = {1, 'a'; [1 2], {}}(2, 1);
r = {1, {2, 3}};
r = [{1}, 2, {3, 4}];
r = [{}, {1}];
r = [{1}, []];
r = {};
r = {[]};
c = {1, 2}; r = {c{:}; 3, 4};
f = {@(x) x + 1, @(x) x * 2}; r = f{2}(f{1}(1));
r = cat(3, [1 2], [3 4]); r = [r; r]; r = [r, r];
%{¶r = 1;¶  %{¶ nested¶ %}¶r = 2;¶%}¶r = 3;

% Operators
r = [3; 4]'(1);
r = [-2^2, 2^-1, 2^3^2, -2^-2, 2^-1^2, ~0 + 1, ~1 == 0, 1 - - 1, 2*-3];
A = [1 2; 3 4]; r = A^-1';
A = [1 2; 3 4]; r = [A'^2, A^2', A.^2', -A'];
r = [1:2+1, 6/2*3, 2\6*2, 1 < 2 < 3, 3 > 2 > 1, 1 | 0 & 0, 1:3 == 1:3];
r = [0 || 1 && 0, 1 || error('no'), 0 && error('no')];
r = [1 != 2, !0, 2**3];
r = (1:3)' + (10:10:20);
r = ones(2, 1, 2) .* [1 2 3];
r = zeros(0, 3) + ones(1, 3);
r = [1 2 3] + [1 2];
r = zeros(3, 0) * zeros(0, 2);
r = [1 2] * [3 4];
r = [true + true, -true, +true, true * 3, 'a' + 1, true / false];
r = true';
r = 'abc' == 'abd';
r = [1/0, -1/0, 0/0, Inf - Inf, NaN == NaN, NaN ~= NaN, 0^0, 1^NaN, 10^-5 == 1e-5];
r = (-8)^(1/3);
r = [-8 8 -1] .^ [1/3 1/3 2];
r = [1i^2, (1 + 2i)^3, (1 + 2i)^-2, 2^1i, (1 + 1i)^(2 - 1i), 0^(1 + 0i)];
r = (1 + 2i) * (1 - 2i);
r = [1 + 2i, 3] ./ [2 - 1i, 1e200 + 1e200i];
A = [1+2i 3; -1i 4]; r = [A', A.', A * A, A \ [1; 2], A / A', A^-2];
r = [1+1i 2] == [1+1i 2+1i];
r = [1 2; 3 4; 5 7] \ [1; 2; 2];
r = [1 2] / [3 4];
r = [1 2; 3 4]^0;
r = [1 2; 3 4]^5;
r = [2 1; 1 2]^0.5;
r = [1 2; 3 4]^0.3;
r = 2^[1 2; 3 4];
r = [1 2 3]^2;
r = ~[1 0 2];
r = [1 0 2] & [1; 0];
r = ~NaN;
r = {1} + 1;
r = {1, 2; 3, 4}';
x = 5; x += 2; x *= 3; x -= 1; x /= 4; x ^= 2; x++; r = x;
x = [1 2 3]; x(2) += 5; x(end)--; r = x;

% Ranges
r = 0:0.1:0.3;
r = numel(0:0.1:1) + numel(0:0.01:2.3) + numel(1:-0.1:0) + numel(100:0.1:100.3);
r = 5:1;
r = 1:0:5;
r = 5:-2:0;
r = 0.5:3;
r = []:3;
r = -1:1';

% Reading with indices
A = magic(4); r = A(end:-1:1, [1 end]);
A = magic(4); r = A([1 2; 3 4]);
A = magic(4); r = A(:);
A = magic(4); r = A(A > 10);
A = magic(4); r = A([true false true], :);
A = magic(4); r = A([true false true]);
A = magic(4); r = A(:, []);
A = magic(4); r = A([]);
A = magic(4); r = A();
A = magic(4); r = A(2, 3, 1, 1);
A = magic(4); r = A(':', 1);
A = magic(4); r = A(min(end, 9), end / 2);
A = magic(4); k = [2 3]; r = A(k(end), end);
A = magic(4); c = {2, ':'}; r = A(c{:});
v = 1:4; r = v([1; 2]);
v = (1:4)'; r = v([1 2]);
v = 1:4; r = v([1 2; 3 4]);
v = 1:4; r = v(v > 9);
v = (1:4)'; r = v(v > 9);
v = 1:4; r = v([]);
v = 1:4; r = v(zeros(1, 0));
x = 5; r = x([1 1; 1 1]);
x = 5; r = x([1; 1]);
x = 5; r = x(false);
x = 5; r = x(true);
P = reshape(1:24, 2, 3, 4); r = P(:, :, end);
P = reshape(1:24, 2, 3, 4); r = P(2, end);
P = reshape(1:24, 2, 3, 4); r = P(:, :);
P = reshape(1:24, 2, 3, 4); r = P(1, 2, :);
P = reshape(1:24, 2, 3, 4); v = P(1, 2, :); r = v([1 2]);
P = reshape(1:24, 2, 3, 4); r = P(P > 20);
s = 'hello'; r = s([1 end]);
z = [1 2i]; r = z(1);
b = [true false]; r = b(2);
v = 1:3; r = v(0);
v = 1:3; r = v(4);
v = 1:3; r = v(1.5);
v = 1:3; r = v(2, 1);
v = 1:3; r = v([true true true true]);
v = 1:3; r = v([true false true false]);
v = 1:3; r = v{1};

% Writing with indices
r(3) = 1;
r(2, 3) = 1;
r = [1; 2]; r(4) = 9;
r = 5; r(3) = 1;
r = zeros(0, 3); r(end + 1, :) = [1 2 3];
r = []; r(:, 1) = [1 2 3];
r = []; r(1, :) = [1; 2; 3];
r = []; r(:, 2) = [1; 2]; r(:, end + 1) = 7;
r = []; r(:, :, 2) = [1 2; 3 4];
r = []; r(:, :, 1) = [1 2 3];
r = []; r(:, :, 2) = [1; 2];
r = []; r(2, :, :) = [1 2; 3 4];
r = []; r(:, 1) = 5;
r = eye(2); r(:, :, 3) = 1;
r = eye(2); r(3, 4) = 7;
r = eye(2); r(:) = 1:4;
r = eye(2); r(:, 1) = [5 6];
r = eye(2); r(r == 0) = [8 9];
r = eye(2); r([], :) = 5;
r = eye(2); r(7) = 1;
r = eye(2); r(1, :) = [1 2 3];
r = 1:3; r([1 1]) = [7 8];
r = 1:3; r([3 2 1]) = r;
r = [2 3 1]; r(r) = [7 8 9];
r = 1:3; r(2) = 1i;
r = [1 1i]; r(2) = 2;
r = [true false]; r(2) = true;
r = [true false]; r(1) = true; r(2) = 5;
r = 1:2; r(1) = 0; r(2) = true;
r = []; r(2) = true;
r(2) = true;
r = 'abc'; r(2) = 'X';
r = ''; r(end + 1) = 'a'; r(end + 1) = 'b';
r = []; for k = 1:40, r(end + 1) = k; end
r = []; for k = 1:9, r(k, :) = [k -k]; end
r = []; for k = 1:9, r(:, k) = [k; -k]; end
r = []; for k = 1:3, r(k, k) = k; end
r = 1; for k = 1:4, r(1, 1, k) = k; end
r = 1:3; r(4) = 4; r(5) = 5; r(5) = []; r(6) = 6;
r = 1:5; r([2 4]) = [];
r = (1:5)'; r(r > 3) = [];
r = magic(3); r(2, :) = [];
r = magic(3); r(:, [1 3]) = [];
r = magic(3); r(:, :) = [];
r = magic(3); r([]) = [];
r = magic(3); r([], 2) = [];
r = magic(3); r(1, 2) = [];
r = ones(2, 2, 3); r(:, :, 2) = [];
r = 1:3; r(5) = [];
r = 1:3; e = zeros(1, 0); r(2) = e;

% Values never change behind a name
a = 1:3; a(1) = 5; b = a; a(2) = 6; b(3) = 7; r = [a; b];
a = 1:3; a(1) = 5; c = {a}; a(1) = 6; r = c{1};
a = 1:3; a(1) = 5; f = @() a; a(1) = 6; r = f();
a = 1:3; a(1) = 5; b = a(:, :); a(1) = 6; r = b;
a = 1:3; a(1) = 5; b = reshape(a, 3, 1); a(1) = 6; r = b;
a = 1:3; a(1) = 5; b = +a; a(1) = 6; r = b;
a = 1:3; a(4) = 4; a(5) = 5; b = a; a(6) = 6; b(6) = 7; r = [a; b];
s.x = 1:3; s.x(1) = 5; y = s.x; s.x(1) = 6; r = y;
s.a.x = 1:3; s.a.x(1) = 5; t = s.a; s.a.x(1) = 6; r = t;
s.a.x = [1 2]; s.a.y = [3 4]; s.a.x(1) = 0; s.a.y(1) = 0; t = s.a; s.a.x(2) = 9; s.a.y(2) = 9; r = t;
s.a.x = 1:3; s.a.x(1) = 5; s.b = s.a; s.a.x(1) = 6; s.b.x(2) = 7; r = s;
c = {1:3}; c{1}(1) = 5; d = c(1); c{1}(1) = 6; r = d;
c = {1:3}; c{1}(1) = 5; c{2} = c{1}; c{1}(1) = 6; r = c;
s(2).x = [1 2]; s(2).x(1) = 5; t = s(2); s(2).x(1) = 6; r = t;
for k = 1:2, a = [1 2 3]; r(k) = a(1); a(1) = 9; a(1) = 8; end
a = 1:3; a(1) = 1; r = []; for v = a, a(3) = 9; r(end + 1) = v; end
a = 1:3; a(1) = 5; numel = @(x) x; b = numel(a); a(1) = 6; r = b;

% Structs and cell arrays
r.a.b.c = 1; r.a.d = 'x'; r.end = 2;
name = 'k'; r.(name) = 1; r.([name '2']) = r.(name) + 1;
r(3).a = 1; r(1).b = 2;
r = struct('a', {1, 2, 3}); r(2) = [];
s = struct('a', {1, 2, 3}); r = [s.a];
s = struct('a', {1, 2, 3}); r = {s(2:3).a};
r = struct('a', {1, 2}); [r.a] = deal(7, 8);
r = struct('a', {1, 2}); r(end + 1).a = 3; r(end).a(2) = 4;
r = []; r(2).a = 1;
r = []; r.a = 1;
s.a = 1; t.a = 2; r = [s; t];
s.a = 1; t.b = 2; r = [s t];
r = struct('a', {}); r(end + 1) = struct('a', 5);
r = struct('a', {1, 2}); r.a = 1;
s.a = 1; r = s.b;
r = 5; r.a = 1;
r.v = 1:3; r.v(end + 1) = 4; r.v(1) = [];
r.c{3}.x(2, 2) = 1;
r{3} = 1;
r = {}; r{end + 1} = 1; r{end + 1} = 'b';
r = cell(2, 2); r{2, 3} = 1;
r = {1, 2, 3}; r(2) = [];
r = {1, 2, 3}; r{2} = [];
r = {1, 2, 3}; r(1:2) = {'a'};
r = {1, 2, 3}; r(2) = 5;
c = {1, 2, 3}; [a, b] = c{2:3}; r = [a b];
r = cell(1, 3); [r{1:2}] = deal(4, 5);
c = {1:3, 4:6}; r = c{end}(end - 1);
c = {}; r = [c{:}, 1];
c = {1, 2}; r = max(c{:});
c = {1, 2}; r = c{3};

% Control flow
r = 0; if [1 1 0], r = 1; elseif [], r = 2; elseif 'a', r = 3; else r = 4; end
r = 0; if (r == 0) r = 1; end
r = 0; if r == 0 r = 2; endif
if NaN, r = 1; end
r = {}; for v = [1 2; 3 4], r{end + 1} = v; end
r = {}; for v = {1, 'a'}, r{end + 1} = v; end
r = 0; for v = [], r = r + 1; end
r = 0; for (k = 1:3) r += k; endfor
for k = 1:3, k = 10; end, r = k;
n = 3; r = 0; for k = 1:n, n = 9; r++; end
r = []; for x = 0:0.1:0.3, r(end + 1) = x; end
r = []; for a = 1:3, for b = 1:3, if b == 2, continue, end, if a == 2, break, end, r(end + 1) = 10*a + b; end, end
r = 1; while r < 100, r = 3*r; endwhile
r = 0; while true, r++; if r > 4, break; end, end
r = 0; do¶ r += 2;¶until r > 5
switch 2, case 1, r = 'a'; case {2, 3}, r = 'b'; otherwise, r = 'c'; end
switch 'on'¶ case 'off'¶ r = 1;¶ case {'x', 'on'}¶ r = 2;¶end
switch 9, case 1, r = 1; otherwise, r = 0; endswitch
r = []; for k = 1:3, switch k, case 2, continue, end, r(end + 1) = k; end
try, error('my:id', 'v = %d', 3); catch e, r = {e.message, e.identifier}; end
try¶ r = 1; x = [1 2]; x(3); r = 2;¶catch¶ r = r + 10;¶end_try_catch
try, try, error('a:b', 'in'); catch e, rethrow(e); end, catch f, r = f.identifier; end
try, error('50%% done'); catch e, r = e.message; end
assert([1 NaN], [1 NaN]); assert(100, 101, -0.02); assert(1, 1.1, 0.2); assert(true, 'no'); r = 1;
assert(100, 101, 0.02); r = 1;
try, assert(false, 'n = %d', 2); catch e, r = e.message; end
r = 1; try, nothing(1); end
x = 1; clear x; r = exist('x');
5 + 1; r = ans;
x = 1; 7; x; r = ans;

% Functions
function [a, b] = f(x, y), a = x + y; b = x - y; end, [p, q] = f(3, 1); r = [p q f(1, 1)];
function r = f(a, b), if nargin < 2, b = 10; end, r = a + b; end, r = [f(1) f(1, 2)];
function [a, b] = f(), a = nargout; b = 0; end, [p, ~] = f(); r = [p f() f];
function r = f(a, varargin), r = varargin; end, r = f(1, 2, 'c');
function varargout = f(n), for k = 1:n, varargout{k} = k^2; end, end, [a, ~, c] = f(3); r = [a c];
function varargout = f(g, x), [varargout{1:nargout}] = g(x); end, [m, k] = f(@max, [1 5 2]); r = [m k];
function r = f(~, b), r = b; return; r = 0; end, r = f(1, 2);
function r = f(n), if n < 2, r = 1; else r = n * f(n - 1); end, end, r = f(10);
function v = f(v), v(1) = 9; end, a = 1:3; a(1) = 1; b = f(a); r = [a; b];
function r = f(), for k = 1:5, while true, r = k; return, end, end, end, r = f();
function s = f(), s.v = 1:3; end, r = f().v(2);
function r = f(), end, r = f();
function f(), end, r = f();
function r = f(a), r = a; end, r = f(1, 2);
function r = f(), r = x; end, x = 1; r = f();
a = 2; f = @(x) a * x; a = 3; r = f(5);
add = @(a) @(b) a + b; g = add(1); r = [g(2) add(5)(6)];
f = @(varargin) numel(varargin); r = f(1, 2, 3);
f = @() deal(1, 2); [a, b] = f(); r = [a b];
f = @(v) v(end); r = f(1:4);
f = @sin; s.g = f; r = [s.g(1) feval(f, 2) feval('cos', 0)];
g = str2func('@(x) x + 1'); h = str2func('abs'); r = g(h(-2));
[~, r] = max([1 5 2]);
[a b] = size(ones(2, 3)); r = [a b];
[r.a, r.b(2)] = size(ones(2, 3));
sum = 3; r = sum(1);
i = 2; r = i + 1i;
[a, r] = 5;
