#pragma once

#include <string_view>

namespace myotis::html {

inline constexpr std::string_view kStyle = R"(
:root { color-scheme: dark; --text: #d9dee6; --dim: #8d97a6; --line: #272e39; --panel: #141922;
        --good: #6fdc9a; --bad: #ff7373; --warn: #ffb454 }
body { margin: 0 auto; padding: 28px 24px 60px; max-width: 1100px; background: #0d1117; color: var(--text);
       font: 14px/1.5 Inter, system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 26px; font-weight: 600 }
h2 { margin: 38px 0 10px; font-size: 17px; font-weight: 600 }
h2 .key { font-size: inherit; color: inherit }
p { margin: 6px 0; color: var(--dim) }
.good { color: var(--good) } .bad { color: var(--bad) } .warn { color: var(--warn) }
.tiles { display: flex; flex-wrap: wrap; gap: 12px; margin: 20px 0 }
.tiles div { flex: 1 1 160px; padding: 12px 16px; border-radius: 6px; background: var(--panel); color: var(--dim) }
.tiles b { display: block; font-size: 26px; font-weight: 600; color: var(--text) }
.alert { padding: 9px 14px; border-left: 3px solid; border-radius: 4px; background: #26191c }
.table { overflow-x: auto; margin: 8px 0 }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal }
th, td { padding: 5px 14px 5px 0; border-bottom: 1px solid var(--line); text-align: left }
th { color: var(--dim); font-weight: 400; font-size: 12px }
td img { display: block; border-radius: 4px }
summary { margin: 8px 0; color: var(--dim); cursor: pointer }
.key { display: inline-block; margin-right: 16px; color: var(--dim); font-size: 12px; white-space: nowrap }
td .key { font-size: inherit; color: inherit }
.key i { display: inline-block; width: 10px; height: 10px; margin-right: 6px; border-radius: 2px }
.key i.ramp { width: 110px; margin: 0 6px }
.key svg { width: 18px; height: 18px; margin-right: 3px; vertical-align: -5px }
input { margin: 0 5px 0 0; vertical-align: -2px; accent-color: #55647a }
svg.wide { display: block; width: 100%; margin: 8px 0; border-radius: 6px; background: var(--panel) }
text { fill: var(--dim); font-size: 11px }
text.end { text-anchor: end } text.middle { text-anchor: middle }
text.name { fill: var(--text); paint-order: stroke; stroke: var(--panel); stroke-width: 3px }
polyline { fill: none; stroke-width: 1.3; stroke-linejoin: round }
.grid { stroke: var(--line); fill: none }
.limit { stroke: var(--bad); stroke-dasharray: 4 4; opacity: .7 }
.scale { stroke: var(--text); fill: none }
.cells { fill: none; shape-rendering: crispEdges }
.hazard { fill: var(--warn); fill-opacity: .12; stroke: var(--warn); stroke-dasharray: 4 3 }
#show-closures:not(:checked) ~ svg .closures,
#show-paths:not(:checked) ~ svg .paths, #show-goals:not(:checked) ~ svg .goals,
#show-frontiers:not(:checked) ~ svg .frontiers, #show-artifacts:not(:checked) ~ svg .artifacts { display: none }
)";

}  // namespace myotis::html
