// C's %f, %e and %g for finite numbers that are not negative. JavaScript's own formatting rounds
// ties upwards, where C rounds them to even, and gives up at 1e21.

const bits = new DataView(new ArrayBuffer(8));

/** The whole number nearest to x · 10^power, exactly, with ties to even. */
function roundScaled(x: number, power: number): bigint {
  bits.setFloat64(0, x);
  const word = bits.getBigUint64(0);
  const biased = Number(word >> 52n) & 0x7ff;
  const fraction = BigInt.asUintN(52, word);
  const exponent = Math.max(biased, 1) - 1075;
  const mantissa = biased === 0 ? fraction : fraction + (1n << 52n);
  const above = (mantissa << BigInt(Math.max(exponent, 0))) * 10n ** BigInt(Math.max(power, 0));
  const below = (1n << BigInt(Math.max(-exponent, 0))) * 10n ** BigInt(Math.max(-power, 0));
  const whole = above / below;
  const twiceRest = 2n * (above % below);
  return twiceRest > below || (twiceRest === below && whole % 2n === 1n) ? whole + 1n : whole;
}

export function fixed(x: number, decimals: number): string {
  const digits = String(roundScaled(x, decimals)).padStart(decimals + 1, '0');
  return decimals === 0 ? digits : `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
}

/** The first `count` digits of x, rounded, and the power of ten of the first. */
function leadingDigits(x: number, count: number): { digits: string; power: number } {
  if (x === 0) return { digits: '0'.repeat(count), power: 0 };
  const power = Number(x.toExponential(30).split('e')[1]);
  const digits = String(roundScaled(x, count - 1 - power));
  return { digits: digits.slice(0, count), power: power + digits.length - count };
}

export function exponential(x: number, decimals: number): string {
  const { digits, power } = leadingDigits(x, decimals + 1);
  const mantissa = decimals === 0 ? digits : `${digits[0]}.${digits.slice(1)}`;
  return `${mantissa}e${power < 0 ? '-' : '+'}${String(Math.abs(power)).padStart(2, '0')}`;
}

export function general(x: number, significant: number, keepZeros = false): string {
  const count = Math.max(significant, 1);
  const { power } = leadingDigits(x, count);
  const text =
    power < -4 || power >= count ? exponential(x, count - 1) : fixed(x, count - 1 - power);
  return keepZeros || !text.includes('.') ? text : text.replace(/\.?0*(?=e|$)/, '');
}
