import { describe, expect, test } from 'vitest';
import { fromTex } from '../../../core/language/library/plot/tex.ts';
import { messagesOf, run, valueOf } from './support.ts';

const figuresOf = (source) => run(source).outputs.filter(({ kind }) => kind === 'figure');
const pictureOf = (source) => figuresOf(source)[0].pictures[0];
const marksOf = (source) => pictureOf(source).marks;
const pointsOf = (source) => marksOf(source).map(({ x, y }) => [[...x], [...y]]);

describe('curves', () => {
  test.each([
    [
      'plot([4 5])',
      [
        [
          [1, 2],
          [4, 5],
        ],
      ],
    ],
    [
      'plot([1+2i, 3i])',
      [
        [
          [1, 0],
          [2, 3],
        ],
      ],
    ],
    [
      'plot([0 1], [1 2; 3 4])',
      [
        [
          [0, 1],
          [1, 3],
        ],
        [
          [0, 1],
          [2, 4],
        ],
      ],
    ],
    [
      'plot(0:2, [1 2 3; 4 5 6])',
      [
        [
          [0, 1, 2],
          [1, 2, 3],
        ],
        [
          [0, 1, 2],
          [4, 5, 6],
        ],
      ],
    ],
    [
      "plot([0 1], [2; 3], 'r', [4 5], [6 7])",
      [
        [
          [0, 1],
          [2, 3],
        ],
        [
          [4, 5],
          [6, 7],
        ],
      ],
    ],
    [
      "plot([1 2], 0, 'x')",
      [
        [
          [1, 2],
          [0, 0],
        ],
      ],
    ],
    [
      'spy([0 1; 0 2])',
      [
        [
          [2, 2],
          [1, 2],
        ],
      ],
    ],
    [
      'histogram([1 2 2 4], [0 2 4])',
      [
        [
          [1, 3],
          [1, 3],
        ],
      ],
    ],
    [
      'contour([0 2], [0 1], [0 1; 0 1], [0.25 0.25])',
      [
        [
          [0.5, 0.5, NaN],
          [1, 0, NaN],
        ],
      ],
    ],
  ])('%s', (source, points) => expect(pointsOf(source)).toEqual(points));

  test('take their style from a spec, from properties and from set', () => {
    const source =
      "h = plot(1:2, 'r--o', 'DisplayName', 'a'); set(h, 'Color', [0 0 1], 'LineWidth', 2)";
    expect(marksOf(source)).toMatchObject([
      { kind: 'line', dashed: true, tone: 0, label: 'a', width: 2.5 },
      { kind: 'points', symbol: 'ring' },
    ]);
  });

  test.each([
    ['stairs(1:2)', [{ kind: 'line', steps: true }]],
    ['stem(1:2)', [{ kind: 'stems' }]],
    [
      'bar([1 2; 3 4])',
      [{ thickness: 0.4, offset: expect.closeTo(-0.2) }, { offset: expect.closeTo(0.2) }],
    ],
    ["bar([1 2; 3 4], 'stacked')", [{}, {}, { y: [1, 1, 3, 3] }, { y: [3, 3, 7, 7] }]],
    ["scatter(1:2, 1:2, 25, 'r', 'filled')", [{ symbol: 'dot', radius: 3, tone: 4 }]],
    ["fill([0 1 1], [0 0 1], 'g', 'FaceAlpha', 0.2)", [{ kind: 'polygon', filled: true, tone: 2 }]],
    ['imagesc([1 2; 3 4])', [{ kind: 'heatmap', values: Float64Array.of(1, 2, 3, 4) }]],
    ['errorbar(1:2, [5 6], [1 2])', [{}, { y: [4, 6, NaN, 4, 8, NaN] }]],
    ["yline(2, '--', 'limit')", [{ kind: 'rule', axis: 'y', at: 2, dashed: true, label: 'limit' }]],
    ["text(1, 2, 'x_1')", [{ kind: 'text', text: ['x₁'] }]],
    ['quiver(1, 2, 3, 4, 0)', [{ links: [{ from: [1, 2], to: [4, 6] }] }]],
    ["rectangle('Position', [0 0 2 1])", [{ x: [2, 0, 0, 2], y: [1, 1, 0, 0] }]],
  ])('%s', (source, marks) => expect(marksOf(source)).toMatchObject(marks));

  test('name the sizes that do not fit', () => {
    expect(messagesOf('plot(1:3, 1:4)')).toMatch(/1×3 and 1×4/);
    expect(messagesOf("plot(1:3, 'thick')")).toMatch(/'thick' is neither a line style/);
  });
});

describe('figures', () => {
  test('hold adds series in new tones, which legend names in order', () => {
    const source = `plot(1:2); hold on; text(1, 1, 'a'); plot(2:3);
      legend('Position', 'Speed', 'Location', 'best')`;
    expect(marksOf(source)).toMatchObject([
      { tone: 0, label: 'Position' },
      {},
      { tone: 1, label: 'Speed' },
    ]);
  });

  test('legend names chosen handles', () => {
    const source = "hold on; for k = 1:3, h(k) = plot(k:4); end; legend([h(3) h(1)], {'c', 'a'})";
    expect(marksOf(source).map(({ label }) => label)).toEqual(['a', undefined, 'c']);
  });

  test('a second statement begins a figure, and a loop draws over its own', () => {
    expect(figuresOf('plot(1:2); plot(1:3)')).toHaveLength(2);
    const animation = 'for k = 2:9, plot(1:k); hold on; plot(k); hold off; drawnow; end';
    expect(figuresOf(animation)).toMatchObject([
      { pictures: [{ marks: [{ y: { length: 9 } }, {}] }] },
    ]);
  });

  test('figure(n) returns to a figure', () => {
    const [first] = figuresOf("figure(3); plot(1:2); figure; plot(1:2); figure(3); title('back')");
    expect(first.pictures[0].title).toBe('back');
  });

  test('subplots stand in the order of their places', () => {
    const [figure] = figuresOf(
      "for k = [2 1], subplot(1, 2, k); plot(1:2); title(k); end; sgtitle('all')",
    );
    expect(figure).toMatchObject({
      title: 'all',
      columns: 2,
      pictures: [{ title: '1' }, { title: '2' }],
    });
  });

  test.each([
    'subplot(221); plot(1:2); subplot(222); plot(1:2); subplot(2, 1, 2); plot(1:2)',
    'tiledlayout(2, 2); nexttile; plot(1:2); nexttile; plot(1:2); nexttile([1 2]); plot(1:2)',
  ])('a wide subplot stands under two narrow ones: %s', (source) => {
    expect(figuresOf(source)[0].pictures.map(({ half }) => half)).toEqual([true, true, false]);
  });

  test('yyaxis keeps both sides', () => {
    const source = "yyaxis left; plot(1:2); ylabel('a'); yyaxis right; plot(1:2); ylabel('b')";
    expect(figuresOf(source)).toMatchObject([
      { pictures: [{ y: { label: 'a' } }, { y: { label: 'b' } }] },
    ]);
  });

  test('labels, limits and scales reach the axes', () => {
    const source = `semilogy(1:3); xlabel('t'); xlim([0 Inf]); axis equal; set(gca, 'YDir', 'reverse')`;
    expect(pictureOf(source)).toMatchObject({
      equal: true,
      x: { label: 't', domain: [0, 3] },
      y: { log: true, reverse: true },
    });
    expect(valueOf('ylim', 'plot([2 7]);')).toEqual([2, 7]);
  });

  test('cosmetic calls do not stop a script', () => {
    const source = `close all; figure('Color', 'w'); ax = gca; plot(ax, 1:2, 'MarkerEdgeColor', 'k');
      set(gca, 'FontSize', 12); ax.FontSize = 14; ax.XAxis.Color = 'k'; grid on; box off; colorbar;
      set(groot, 'defaultLineLineWidth', 2); l = legend('a'); l.Location = 'best'; colormap jet`;
    expect(run(source).problems).toEqual([]);
    expect(marksOf(source)).toHaveLength(1);
    expect(messagesOf("ax = gca; ax.XScale = 'log';")).toMatch(/use set/);
    expect(messagesOf("plot(1:2, 'LineWidht', 2);")).toMatch(/^'LineWidht' is not used/);
  });
});

test.each([
  ['\\omega_n (rad/s)', 'ωₙ (rad/s)'],
  ['x_{12} s^{-1}', 'x₁₂ s⁻¹'],
  ['$\\dot{\\theta}$', 'θ\u0307'],
  ['$\\frac{1}{s+1}$', '1/(s+1)'],
  ['u_{ref} \\leq 30^\\circ', 'u_ref ≤ 30°'],
  ['{\\bf a}\\_b costs $5', ' a_b costs $5'],
])('the label %s reads %s', (tex, text) => expect(fromTex(tex)).toBe(text));
