#pragma once

#include <string_view>

namespace myotis {

/// For paper. Lengths within the plans are millimetres.
inline constexpr std::string_view kBriefingStyle = R"(
@page { size: A4; margin: 12mm }
body { width: 186mm; margin: 10mm auto; color: #111; background: #fff; font: 10pt/1.35 system-ui, sans-serif;
       overflow-wrap: anywhere; print-color-adjust: exact; -webkit-print-color-adjust: exact }
@media print { body { margin: 0 } }
h1 { margin: 0; font-size: 20pt }
h2 { margin: 7mm 0 2mm; border-bottom: .4mm solid; font-size: 13pt; break-after: avoid }
h3 { margin: 0 0 1mm; font-size: 12pt }
p, ul { margin: 1.5mm 0 }
.dim { color: #555; font-size: 9pt; font-weight: 400 }
.alert { color: #a50f15; font-weight: 700 }
.note { white-space: pre-wrap }
section, tr, .person { break-inside: avoid }
.person { display: flex; gap: 5mm; align-items: start; margin: 3mm 0; padding: 3mm; border: .5mm solid #a50f15 }
.person > div { flex: 1; min-width: 0 }
.person > img { width: 45mm }
td img { display: block; width: 20mm }
table { width: 100%; border-collapse: collapse; font-size: 9pt; font-variant-numeric: tabular-nums }
th, td { padding: 1mm 3mm 1mm 0; border-bottom: .2mm solid #ccc; text-align: left; vertical-align: top }
th { color: #555; font-weight: 400; white-space: nowrap }
td:first-child, .place { white-space: nowrap }
.legend { font-size: 8pt }
.legend span { display: inline-block; margin-right: 3mm }
.legend svg { margin-right: 1mm; vertical-align: middle }
.patterns { position: absolute; width: 0; height: 0 }
.plan { display: block; outline: .2mm solid #888; outline-offset: -.2mm }
path { fill: none; fill-rule: evenodd; stroke-linejoin: round; stroke-linecap: round }
.grid { stroke: #d5d5d5; stroke-width: .1 }
.axis { fill: #777; font-size: 2.2px }
.bar { stroke: #111; stroke-width: .35 }
.floor { fill: #e9edf1; stroke: #555; stroke-width: .15; stroke-dasharray: .1 .5 }
.unsearched { fill: url(#hatch) }
.hatch { stroke: #c77700; stroke-width: .25 }
.wall { stroke: #111; stroke-width: .35 }
.route { stroke: #0057c2; stroke-width: .7 }
.elsewhere { stroke: #0057c2; stroke-width: .2; stroke-dasharray: .8 .8 }
.barred { stroke: #d1001c; stroke-width: 2; stroke-dasharray: .5 .4; stroke-linecap: butt }
.entrance { fill: #0a7a33; stroke: #fff; stroke-width: .3 }
.survivor { fill: #d1001c; stroke: #fff; stroke-width: .3 }
.cross { stroke: #fff; stroke-width: .7; stroke-linecap: butt }
.find { fill: #111; stroke: #fff; stroke-width: .3 }
.danger { fill: #ffd400; stroke: #111; stroke-width: .25 }
.mark { stroke: #111; stroke-width: .4; stroke-linecap: butt }
.open { fill: #fff; stroke: #c77700; stroke-width: .3 }
.tiny { font-size: 2.3px; font-weight: 700; text-anchor: middle }
.label { font-size: 2.8px; font-weight: 600; paint-order: stroke; stroke: #fff; stroke-width: .7 }
.middle { text-anchor: middle }
)";

/// What the style refers to.
inline constexpr std::string_view kBriefingPatterns =
    "<svg class='patterns'><pattern id='hatch' width='.9' height='.9' patternUnits='userSpaceOnUse' "
    "patternTransform='rotate(45)'><path class='hatch' d='M.45 0v.9'/></pattern></svg>\n";

}  // namespace myotis
