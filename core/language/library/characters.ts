// Where text may stand for its character codes, as in MATLAB. Everywhere else, a reader of numbers
// refuses it, since text there is an option that the function does not have.

const IN_FIRST_ARGUMENT = `
  double logical abs sign real imag conj floor ceil fix round isnan isinf isfinite
  sum prod cumsum cumprod cummax cummin diff mean median mode range any all
  sort sortrows issorted unique find nnz nonzeros histcounts hist
  diag tril triu perms nchoosek issymmetric ishermitian
  num2str int2str mat2str string dec2bin dec2hex isspace isletter`;

const IN_FIRST_TWO = `
  max min mod rem xor dot histc toeplitz hankel union intersect setdiff setxor ismember`;

const IN_ANY = 'char colon kron blkdiag meshgrid ndgrid';

function entries(names: string, count: number): [string, number][] {
  return names
    .trim()
    .split(/\s+/)
    .map((name) => [name, count]);
}

/** For each of these functions, how many of its leading arguments may be characters. */
export const CHARACTER_ARGUMENTS: ReadonlyMap<string, number> = new Map([
  ...entries(IN_FIRST_ARGUMENT, 1),
  ...entries(IN_FIRST_TWO, 2),
  ...entries(IN_ANY, Infinity),
]);
