// What Octave 7 lacks, or does otherwise than MATLAB. The expected values follow from the definitions.
import { expect, test } from 'vitest';
import { messagesOf, run, valueOf } from './support.ts';

test.each([
  ['size(pinv(zeros(0, 2)))', '[2 0]'],
  ['size(sum([], 1))', '[1 0]'],
  ["sum(magic(4), 'all')", '136'],
  ['sum(ones(2, 3, 4), [1 3])', '[8 8 8]'],
  ["mean([1 NaN 3], 'omitnan')", '2'],
  ["std([1 NaN 3], 'omitnan')", 'sqrt(2)'],
  ["max([1 7; 9 2], [], 'all')", '9'],
  ["max([1 NaN], [], 'includenan')", 'NaN'],
  ["cumsum(1:3, 'reverse')", '[6 5 3]'],
  ['rms([3 4; 3 -4])', '[3 4]'],
  ['cov([1 2 3], [2 4 6])', '[1 2; 2 4]'],
  ['round(1234.567, 1)', '1234.6'],
  ["round(1234.567, 2, 'significant')", '1200'],
  ['asin(2)', 'pi/2 - log(2 + sqrt(3))*1i'],
  ['acos(2)', 'log(2 + sqrt(3))*1i'],
  ['asin(-2)', '-pi/2 + log(2 + sqrt(3))*1i'],
  ['atanh(2)', 'log(3)/2 + pi/2*1i'],
  ['wrapToPi([pi, 3*pi/2, -7])', '[pi, -pi/2, 2*pi - 7]'],
  ['[mag2db(100), db2mag(-20), pow2db(100), db2pow(30), db(10i)]', '[40 0.1 20 1000 20]'],
  ['normcdf(3, 1, 2)', '(1 + erf(1/sqrt(2)))/2'],
  ["norminv(normcdf(-20), 1, 2) + normcdf(0, 'upper')", '-38.5'],
  ['normpdf(1, 1, 2)', '1/sqrt(8*pi)'],
  [
    '[chi2inv(0.95, 2), chi2cdf(3, 2), chi2pdf(3, 2)]',
    '[-2*log(0.05), 1 - exp(-1.5), exp(-1.5)/2]',
  ],
  ['eig([1 5; 0 -2])', '[-2; 1]'],
  ['roots([1 -6 11 -6])', '[3; 2; 1]'],
  ['roots([1 2 5])', '[-1+2i; -1-2i]'],
  ['residue([1 0 0], poly([-1 -1 -1]))', '[1; -2; 1]'],
  ['residue([1; -2; 1], [-1; -1; -1], [])', '[1 0 0]'],
  ['residue(2, [1 0 1])', '[-1i; 1i]'],
  ['imag(sqrtm([1 2 3; 2 4 6; 3 6 9]))', 'zeros(3)'],
  ['interp1([0 1], [0 2], [-1 0.5])', '[NaN 1]'],
  ['heaviside([-1 0 2])', '[0 0.5 1]'],
  ['[square([1 4 -1]), square(2, 25)]', '[1 -1 -1 -1]'],
  ['[sawtooth([0 pi]), sawtooth([pi 3*pi/2], 0.5)]', '[-1 0 1 0]'],
  ['[movmean([1 2 6], 3), movmean([1 2 6], 2)]', '[1.5 3 4 1 1.5 4]'],
  ['xcorr([1 2 3], [4 5])', '[0 5 14 23 12]'],
  ["xcorr([1; 2], 1, 'coeff')", '[0.4; 1; 0.4]'],
  ['hann(3)', '[0; 1; 0]'],
  ['histcounts([1 2 2 5], [0 2 5])', '[1 3]'],
  ["histcounts([1 2 2 4], 'Normalization', 'probability')", '[1 2 0 1]/4'],
  ['integral(@(x) exp(-x.^2), -Inf, Inf)', 'sqrt(pi)'],
  ['integral(@(x) 1./sqrt(x), 1, 0)', '-2'],
  ["integral(@(t) expm([0 1; 0 0]*t), 0, 2, 'ArrayValued', true)", '[2 2; 0 2]'],
  ['fzero(@cos, 1)', 'pi/2'],
  ['fsolve(@(x) [x(1)^2 + x(2)^2 - 2; x(1) - x(2)], [3; 0.5])', '[1; 1]'],
])('%s is %s', (found, expected) => {
  const setup = `a = ${found}; b = ${expected};`;
  expect(valueOf('size(a)', setup)).toEqual(valueOf('size(b)', setup));
  const isNear = 'abs(a - b) <= 1e-10*max(abs(b), 1) | (isnan(a) & isnan(b))';
  expect(valueOf(`all(${isNear}, 'all')`, setup), JSON.stringify(valueOf('a', setup))).toBe(true);
});

test.each([
  ["sprintf('%d', 1.5)", '1.500000e+00'],
  ["sprintf('%s|%s|', '', 'b')", '|b|'],
  ["sprintf('\\omega = %d', 2)", '\\omega = 2'],
  ['mat2str(zeros(0, 3))', 'zeros(0,3)'],
  ['"k = " + string(2.5)', 'k = 2.5'],
  ["num2str(contains({'ab', 'c'}, 'B', 'IgnoreCase', true))", '1  0'],
])('%s reads %s', (expression, text) => expect(valueOf(expression)).toBe(text));

test('unique gives first occurrences, and lu a row of pivots', () => {
  expect(valueOf("[ia', ic']", '[~, ia, ic] = unique([3 1 3]);')).toEqual([2, 1, 2, 1, 2]);
  expect(valueOf('[size(p), p]', "[~, ~, p] = lu([1 2; 3 4], 'vector');")).toEqual([1, 2, 2, 1]);
});

test.each(['[1 2 0; -3 1 1; 0 1 4], [1 1 0; 0 2 0; 1 0 3]', '[1i 2; 3 4], [1 0; 1 2]'])(
  'eig(%s) gives right and left vectors',
  (pair) => {
    const setup = `[A, B] = deal(${pair}); [V, D, W] = eig(A, B);`;
    expect(valueOf("norm(A*V - B*V*D) + norm(W'*A - D*W'*B)", setup)).toBeLessThan(1e-12);
    expect(valueOf('min(svd(V))*min(svd(W))', setup)).toBeGreaterThan(0.01);
  },
);

test('printing goes to the cell in order', () => {
  const { outputs } = run("fprintf('%d,', 1:2); fprintf(1, '\\n'); disp('done')");
  expect(outputs.map(({ text }) => text).join('')).toBe('1,2,\ndone\n');
});

test.each([
  ['reshape(1:6, 4, [])', /6 entries of a 1×6 array cannot fill 4×\[\]/],
  ['inv([1 2 3])', /square matrix, but it is a 1×3 matrix/],
  ['inv([1 2; 2 4])', /singular/],
  ['eig([1 NaN; 0 1])', /NaN/],
  ['chol([1 2; 2 1])', /positive definite/],
  ['zeros(1e5)', /100000×100000 array is too large/],
  ['kron(ones(100), ones(100))', /too large/],
  ['perms(1:15)', /too large/],
  ["sprintf('%999999999d', 1)", /too wide/],
  ["sort(1:3, 'down')", /no option 'down'.*'descend'/],
  ['cellfun(@(x) [x x], {1})', /UniformOutput/],
  ["fprintf(5, 'a')", /files is not supported/],
  ['interp1([1 1], [1 2], 1)', /distinct/],
  ['mvnrnd([0 0], [1 2; 2 1])', /semidefinite/],
])('%s says what is wrong', (source, message) => expect(messagesOf(source)).toMatch(message));
