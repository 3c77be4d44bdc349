a = unique([3 1 3 2]); b = unique([3 1; 3 2]); c = unique({'b', 'a', 'b'}); d = unique([1 2; 0 5; 1 2], 'rows'); e = unique([3 1 3 2], 'stable'); f = unique([NaN 1 NaN]); g = unique('hello'); h = unique([]);
a = union([3 1], [2 1]); b = union([3; 1], [2 1]); c = intersect([1 2 3], [3 1 7]); d = setdiff([5 1 2 1], 2); e = setxor([1 2], [2 3]); f = setdiff({'a', 'b'}, {'a'}); g = union([], [2 1]); h = setdiff(1:3, []);
[a, k] = ismember([1 5; 2 7], [2 1]); b = ismember('a', {'a', 'b'}); c = ismember({'a', 'z'}, {'a'}); [d, m] = ismember([1 2; 3 4], [3 4], 'rows'); e = ismember('abc', 'b'); f = ismember(NaN, NaN);
[a, ia, ib] = intersect([5 1 3], [3 9 5]); b = intersect([1 2; 3 4], [3 4], 'rows');
