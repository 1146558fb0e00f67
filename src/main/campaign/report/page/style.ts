import { OUTCOMES, type Outcome } from '../../experiment/types';
import { Markup } from '../markup';

/** Warm for harm and cool or grey for none; they differ in lightness too, for colour-blind readers and for print. */
const COLOURS: Readonly<Record<Outcome, string>> = {
  detected: '#2166ac',
  'watchdog-reset': '#b25fb0',
  crash: '#6b1530',
  hang: '#f0a11c',
  'wrong-output': '#dc3d2a',
  corrected: '#7cc4b4',
  latent: '#b4c1d8',
  masked: '#dfe2e6',
};

export const STYLE = new Markup(`
:root { --ink: #1b2330; --faint: #5b6575; --rule: #dde1e7; --bad: #b3261e; --good: #17704a; }
* { box-sizing: border-box; print-color-adjust: exact; }
body { margin: 0 auto; padding: 32px 32px 64px; max-width: 1120px; color: var(--ink); background: #fff;
  font: 14px/1.45 system-ui, sans-serif; font-variant-numeric: tabular-nums; }
h1 { margin: 0; font-size: 26px; overflow-wrap: anywhere; }
h2 { margin: 40px 0 4px; padding-top: 14px; border-top: 2px solid var(--ink); font-size: 18px; break-after: avoid; }
h3 { margin: 24px 0 4px; font-size: 15px; break-after: avoid; }
p { margin: 4px 0 12px; overflow-wrap: anywhere; }
a { color: #2166ac; text-decoration: none; }
nav { display: flex; flex-wrap: wrap; gap: 4px 20px; }
code, pre, .name { font: 12.5px/1.45 ui-monospace, 'DejaVu Sans Mono', monospace; overflow-wrap: anywhere; }
pre { margin: 0; padding: 12px; max-height: 20em; overflow: auto; white-space: pre-wrap; background: #f5f6f8; }
summary { cursor: pointer; color: #2166ac; }
details code { display: block; min-width: 22em; user-select: all; }
.note, small, dt { color: var(--faint); }
.banner { margin-top: 16px; padding: 10px 14px; border-left: 4px solid #f0a11c; background: #fff6e3; }
.cards { display: flex; flex-wrap: wrap; gap: 12px; margin: 20px 0 16px; }
.card { flex: 1 1 180px; padding: 12px 16px; border: 1px solid var(--rule); border-radius: 6px; }
.card b { display: block; font-size: 24px; }
.bad { color: var(--bad); font-weight: 600; }
.good { color: var(--good); font-weight: 600; }
.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; }
th { color: var(--faint); font-size: 12px; font-weight: 600; }
th, td { padding: 5px 10px; border-bottom: 1px solid var(--rule); text-align: right; vertical-align: baseline;
  white-space: nowrap; }
th:first-child, td:first-child, .left { text-align: left; }
th:first-child, td:first-child { padding-left: 0; }
td.name { width: 26%; min-width: 12em; white-space: normal; }
td.plot { width: 26%; min-width: 120px; }
td.wrap { text-align: left; white-space: normal; }
tr { break-inside: avoid; }
tr.total td { border-top: 2px solid var(--faint); font-weight: 600; }
tr.total td.note { font-weight: 400; }
td.agree { background: #e9f5f1; }
td.disagree { background: #fde8e5; font-weight: 600; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 4px 24px; }
dd { margin: 0; overflow-wrap: anywhere; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 16px; margin: 8px 0; font-size: 12.5px; }
.swatch { display: inline-block; width: 10px; height: 10px; margin-right: 6px; background: var(--colour); }
.bar { position: relative; display: flex; height: 11px; }
.bar + .bar { margin-top: 3px; }
.bar i { background: var(--colour); }
.bar u { position: absolute; top: 2px; height: 7px; border: solid var(--ink); border-width: 0 1px;
  background: linear-gradient(var(--ink), var(--ink)) center / 100% 1px no-repeat; }
svg { display: block; width: 100%; min-width: 720px; break-inside: avoid; }
svg text { font: 10.5px ui-monospace, 'DejaVu Sans Mono', monospace; fill: var(--faint); }
svg rect { fill: var(--colour); shape-rendering: crispEdges; }
svg line { stroke: #aab1bc; }
.failures { --colour: #dc3d2a; }
.other { --colour: #aab1bc; }
${OUTCOMES.map((outcome) => `.${outcome} { --colour: ${COLOURS[outcome]}; }`).join('\n')}
@media print { body { padding: 0; font-size: 11px; } nav { display: none; } pre { max-height: none; } }
`);
