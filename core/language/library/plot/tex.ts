// Labels are plain text, so the TeX that MATLAB reads in them becomes Unicode.

function pairs(names: string, symbols: string): [string, string][] {
  return names.split(' ').map((name, k) => [name, symbols[k]]);
}

const SYMBOLS = new Map([
  ...pairs('alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta', 'αβγδεεζηθϑ'),
  ...pairs('iota kappa lambda mu nu xi pi rho sigma tau upsilon', 'ικλμνξπρστυ'),
  ...pairs('phi varphi chi psi omega', 'ϕφχψω'),
  ...pairs('Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega', 'ΓΔΘΛΞΠΣΥΦΨΩ'),
  ...pairs('infty pm mp times cdot div leq le geq ge neq ne approx sim', '∞±∓×·÷≤≤≥≥≠≠≈∼'),
  ...pairs('equiv propto partial nabla int sum prod in circ deg angle ell', '≡∝∂∇∫∑∏∈°°∠ℓ'),
  ...pairs('to rightarrow leftarrow uparrow downarrow Rightarrow', '→→←↑↓⇒'),
  ...pairs('Re Im prime star ast dots ldots sqrt surd langle rangle | mid', 'ℜℑ′⋆∗……√√⟨⟩‖|'),
  ...pairs(', ; : quad qquad', '     '),
]);

/** Combining marks, which follow the letter that they stand on. */
const ACCENTS = new Map(
  pairs(
    'dot ddot hat widehat bar overline tilde vec',
    '\u0307\u0308\u0302\u0302\u0304\u0304\u0303\u20d7',
  ),
);

const STYLES = /^(it|bf|rm|sl|left|right|boldsymbol|math\w+|text\w*|!)$/;
const STYLES_WITH_SETTING = /^(fontsize|fontname|color)$/;

const SCRIPTS = {
  _: { plain: '0123456789+-=()aehijklmnoprstuvx∞', small: '₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ∞' },
  '^': { plain: '0123456789+-=()ijknT°*∗⋆′', small: '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁱʲᵏⁿᵀ°*∗⋆′' },
};

/** Unicode has only some letters as subscripts: a script with any other keeps its mark. */
function script(mark: keyof typeof SCRIPTS, text: string): string {
  const { plain, small } = SCRIPTS[mark];
  const positions = Array.from(text, (letter) => plain.indexOf(letter));
  if (text === '' || positions.includes(-1)) return mark + text;
  return positions.map((position) => small[position]).join('');
}

/** Longer labels are left as they are, which also bounds the depth of their groups. */
const LONGEST = 1000;

export function fromTex(label: string): string {
  if (label.length > LONGEST) return label;
  const mathematics = /\$.*\$/.test(label) ? label.replace(/(?<!\\)\$/g, '') : label;
  const tokens = Array.from(mathematics.match(/\\[a-zA-Z]+|\\.|./gsu) ?? []).reverse();

  const group = (): string => {
    let text = '';
    while (tokens.length > 0 && tokens.at(-1) !== '}') text += item();
    tokens.pop();
    return text;
  };
  const operand = (): string => {
    while (tokens.at(-1) === ' ') tokens.pop();
    return item();
  };
  const command = (name: string): string => {
    const accent = ACCENTS.get(name);
    if (accent) return operand() + accent;
    if (name === 'frac') return [operand(), operand()].map(bracketed).join('/');
    if (STYLES_WITH_SETTING.test(name)) operand();
    if (STYLES.test(name) || STYLES_WITH_SETTING.test(name)) return '';
    return SYMBOLS.get(name) ?? (/^[a-z]/i.test(name) ? `\\${name}` : name);
  };
  const item = (): string => {
    const token = tokens.pop() ?? '';
    if (token === '{') return group();
    if (token === '_' || token === '^') return script(token, item());
    return token.length > 1 && token.startsWith('\\') ? command(token.slice(1)) : token;
  };

  let text = '';
  while (tokens.length > 0) text += item();
  return text;
}

function bracketed(term: string): string {
  return /[-+ ]/.test(term) ? `(${term})` : term;
}
