#include "meant/report/html.h"

#include <fmt/core.h>

#include <cmath>

#include "meant/base/text.h"

namespace meant {
namespace {

constexpr const char* kStyleSheet = R"(
body{font:16px/1.5 system-ui,sans-serif;color:#1b1f24;background:#fff;max-width:66rem;
  margin:0 auto;padding:1rem 1rem 3rem;overflow-wrap:anywhere}
h1{font-size:1.8rem;line-height:1.2}
h2{font-size:1.3rem;margin-top:2.2rem;border-bottom:1px solid #c5cad1}
h3{font-size:1.05rem;margin:1.2rem 0 .4rem}
h1,h2,h3,caption{break-after:avoid}
p{max-width:46rem;margin:.6rem 0}
a{color:#08519c}
nav a{margin-right:1em;display:inline-block}
ol{padding-left:2em;margin:.4rem 0}
.note{border-left:4px solid #1b1f24;background:#f1f3f6;padding:.5rem .8rem}
.aside{color:#4a515b;font-size:.875rem}
.scroll{overflow-x:auto}
table{border-collapse:collapse;margin:.8rem 0;font-size:.9rem;font-variant-numeric:tabular-nums;
  overflow-wrap:normal;border-bottom:1.5px solid}
caption{text-align:left;font-weight:600;padding-bottom:.3rem}
th,td{padding:.2rem .6rem;text-align:right;white-space:nowrap}
thead th{white-space:normal;vertical-align:bottom}
thead{border-top:1.5px solid;border-bottom:1px solid}
tbody th{font-weight:400}
tbody tr:nth-child(even){background:#f6f7f9}
th.label{text-align:left}
figure{margin:.6rem 0}
figcaption{font-weight:600;font-size:.9rem}
svg{display:block;width:100%;font-size:12px;fill:#1b1f24}
.grid{stroke:#dde1e6}
.axis{stroke:#6b727c}
.panels{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(19rem,100%),1fr));gap:0 1rem}
.beside{display:grid;grid-template-columns:minmax(0,2fr) minmax(0,1fr);gap:1.5rem}
.map svg{font-size:10.5px}
dl{display:grid;grid-template-columns:9rem minmax(0,1fr);gap:0 .6rem;font-size:.9rem;
  margin:.3rem 0 .8rem}
dt{color:#4a515b}
dd{margin:0}
mark{background:#fdeccd;color:inherit;font-weight:700;text-decoration:underline}
figure,tr,dl{break-inside:avoid}
@media screen and (max-width:50rem){.beside{display:block}
  dl{grid-template-columns:7.2rem minmax(0,1fr)}table{font-size:.75rem}th,td{padding:.2rem .3rem}
  thead th{white-space:normal}caption{max-width:88vw}}
@page{margin:15mm}
@media print{html{font-size:12px}body{font-size:1rem;padding:0}nav{display:none}
  table{break-inside:avoid}.scroll{overflow:visible}.sheet{break-before:page}
  .panels{grid-template-columns:repeat(3,1fr)}}
)";

}  // namespace

Attribute::Attribute(const char* key, double number)
    : name(key), value(fmt::format("{:g}", std::round(10 * number) / 10)) {}

Html::Html(const std::string& text) {
  for (const char byte : IsUtf8(text) ? text : ToUtf8(ToCodePoints(text))) {
    if (byte == '&') {
      markup_ += "&amp;";
    } else if (byte == '<') {
      markup_ += "&lt;";
    } else if (byte == '>') {
      markup_ += "&gt;";
    } else if (byte == '"') {
      markup_ += "&quot;";
    } else {
      markup_ += static_cast<unsigned char>(byte) < ' ' ? ' ' : byte;
    }
  }
}

Html Element(const char* name, const std::vector<Attribute>& attributes, const Html& content) {
  Html element;
  element.markup_ = fmt::format("<{}", name);
  for (const Attribute& attribute : attributes) {
    element.markup_ += fmt::format(" {}=\"{}\"", attribute.name, Html(attribute.value).markup());
  }
  element.markup_ += fmt::format(">{}</{}>", content.markup(), name);
  return element;
}

Html Svg(double width, double height, const std::string& description, const Html& content) {
  return Element("svg",
                 {{"viewBox", fmt::format("0 0 {:g} {:g}", width, height)},
                  {"role", "img"},
                  {"aria-label", description}},
                 content);
}

std::string SvgFile(const std::string& view_box, const Attribute& more, const std::string& title,
                    const Html& content) {
  const std::vector<Attribute> root{{"xmlns", "http://www.w3.org/2000/svg"},
                                    {"viewBox", view_box},
                                    {"font-family", "sans-serif"},
                                    more};
  return Element("svg", root, Tag("title", title) + content).markup() + '\n';
}

Html SvgRect(double x, double y, double width, double height, std::vector<Attribute> paint) {
  paint.insert(paint.begin(), {{"x", x}, {"y", y}, {"width", width}, {"height", height}});
  return Element("rect", paint);
}

Html SvgText(double x, double y, const char* anchor, const Html& text) {
  return Element("text", {{"x", x}, {"y", y}, {"dy", ".35em"}, {"text-anchor", anchor}}, text);
}

Html SvgUprightText(double x, double y, const char* anchor, const Html& text) {
  return Element("g", {{"transform", "rotate(-90)"}}, SvgText(-y, x, anchor, text));
}

Html SvgLine(double x1, double y1, double x2, double y2, const char* style) {
  return Element("line", {{"x1", x1}, {"y1", y1}, {"x2", x2}, {"y2", y2}, {"class", style}});
}

std::string Page(const std::string& title, const Html& body, const char* more_style,
                 const std::string& language) {
  return fmt::format(
      R"(<!DOCTYPE html>
<html lang="{}">
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
{}
<style>{}{}</style>
</head>
{}
</html>
)",
      language, Tag("title", title).markup(), kStyleSheet, more_style,
      Tag("body", Element("main", {{"aria-label", title}}, Tag("h1", title) + body)).markup());
}

}  // namespace meant
