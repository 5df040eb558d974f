// This is the style sheet that every report embeds.
#pragma once

#include <string_view>

namespace biperp::report {

/// A drawing stretches to the page, and its labels are HTML, so that text keeps its size on a phone.
inline constexpr std::string_view kStyle = R"(
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { max-width: 62rem; margin: 0 auto; padding: 2rem 1.25rem; background: #fff; color: #1d2733;
       font: 15px/1.5 system-ui, "Segoe UI", Roboto, "DejaVu Sans", sans-serif; overflow-wrap: anywhere; }
h1 { font-size: 1.7rem; line-height: 1.2; margin: 0 0 .4rem; }
h2 { font-size: 1.15rem; margin: 2.2rem 0 .8rem; padding-bottom: .3rem; border-bottom: 1px solid #d5dbe2; break-after: avoid; }
p { margin: .4rem 0; }
.question, .note, footer, .legend, figcaption { color: #55616f; }
.note, footer, .legend { font-size: .85rem; }
footer { margin-top: 2.5rem; }
.answer { margin: 1.2rem 0; padding: .7rem 1rem; background: #eef5fa; border-left: 4px solid #1769aa; }
.answer.open { background: #fdf4e7; border-color: #c77700; }
.answer p:first-child { font-weight: 600; font-size: 1.05rem; }
.cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(9.5rem, 1fr)); gap: .75rem; margin: 1rem 0; }
.cards div { padding: .7rem .9rem; border: 1px solid #d5dbe2; border-radius: 6px; font-size: .85rem; color: #55616f; }
.cards b { display: block; font-size: 1.45rem; color: #1d2733; }
.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
th, td { padding: .25rem .5rem; text-align: right; white-space: nowrap; border-bottom: 1px solid #e8ecf0; }
th { font-weight: 600; color: #55616f; border-color: #aab4bf; }
th:first-child, td:first-child { text-align: left; padding-left: 0; white-space: normal; min-width: 7rem; }
tr, .plot, .bar, .cards, .pair > figure { break-inside: avoid; }
figure { margin: 0 0 1rem; min-width: 0; }
figcaption { font-weight: 600; font-size: .9rem; margin-bottom: .4rem; break-after: avoid; }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(19rem, 100%), 1fr)); gap: 0 2rem; }
.legend span { display: inline-block; margin-right: 1.1rem; }
.legend i { display: inline-block; width: 1.1rem; height: .5rem; margin-right: .35rem; background: currentColor; }
svg { position: absolute; inset: 0; width: 100%; height: 100%; overflow: visible; }
path { fill: none; stroke: currentColor; stroke-width: 2; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
.plot { position: relative; height: 13rem; margin: .8rem 1rem 3rem 3.8rem; font-size: .75rem; }
.plot span { position: absolute; white-space: nowrap; color: #55616f; }
.plot .y { right: calc(100% + .4rem); transform: translateY(-50%); }
.plot .x { top: calc(100% + .2rem); transform: translateX(-50%); }
.plot .axis { top: calc(100% + 1.4rem); left: 50%; transform: translateX(-50%); }
.plot i { position: absolute; width: 11px; height: 11px; margin: -5.5px; border-radius: 50%; background: currentColor; box-shadow: 0 0 0 2px #fff; }
.grid { color: #e3e8ed; stroke-width: 1; }
.main { color: #1769aa; }
.faint { color: #a7b1bc; }
.jump { color: #8e44ad; stroke-width: 1.5; stroke-dasharray: 3 3; }
.best { color: #d1495b; }
.green { color: #2a9064; }
.legend .jump { height: 0; margin-bottom: .2rem; background: none; border-top: 2px dashed; }
.legend .best { width: .65rem; height: .65rem; border-radius: 50%; }
.clean { color: #2f8fbf; }
.middling { color: #e3a52a; }
.dirty { color: #a93226; }
.network { position: relative; margin: 0 5.5rem; font-size: .78rem; }
.network path { opacity: .75; }
.network span { position: absolute; max-width: 5.2rem; transform: translateY(-50%); }
.network span, .bar span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.network .from { right: calc(100% + .3rem); }
.network .to { left: calc(100% + .3rem); }
.bars { font-size: .78rem; column-gap: 2rem; }
.bars.many { column-width: 19rem; }
.bar { display: grid; grid-template-columns: 8.5rem 1fr 4rem; gap: .5rem; align-items: center; padding: 1px 0; }
.bar span:last-child { text-align: right; font-variant-numeric: tabular-nums; }
.bar i { display: block; height: 9px; background: currentColor; }
.bar i.faint { height: 4px; margin-top: 1px; }
@media print { body { max-width: none; padding: 0; font-size: 11pt; } .scroll { overflow: visible; } }
)";

}  // namespace biperp::report
