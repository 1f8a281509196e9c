#include "output/svg.hpp"

#include "numeric/text.hpp"
#include "output/axis.hpp"
#include "output/utf8.hpp"
#include "tiba/detail/curve_view.hpp"

namespace tiba::detail {
namespace {

constexpr double frame_width = 560;
constexpr double frame_height = 340;
constexpr double letter_width = 7.5;
constexpr double line_height = 20;
/// Okabe and Ito's colours, which colour-blind readers can tell apart.
constexpr std::array colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                             "#e69f00", "#56b4e9", "#000000"};
constexpr std::array dashes{"none", "7 4", "2 3"};
/// Towards an infinite end, a departure below this share of the largest is a line's width or so.
constexpr double visible_share = 0.01;
/// This share more is shown on each side, so that the curve is seen to settle.
constexpr double settled_share = 0.4;

std::string escaped(std::string_view text) {
  constexpr std::string_view special = "&<>\"'";
  constexpr std::array entities{"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
  std::string out;
  for (const char letter : valid_text(text)) {
    const std::size_t found = special.find(letter);
    out += found != std::string_view::npos ? entities[found] : std::string_view(&letter, 1);
  }
  return out;
}

std::string attribute(const char* name, double value) {
  return std::string(" ") + name + "=\"" + with_digits(value, 6) + '"';
}

std::string label(double x, double y, const char* anchor, const std::string& text,
                  const std::string& more = "") {
  return "<text" + attribute("x", x) + attribute("y", y) + " text-anchor=\"" + anchor + '"' + more +
         '>' + escaped(text) + "</text>\n";
}

std::string line(double x1, double y1, double x2, double y2, const std::string& style) {
  return "<line" + attribute("x1", x1) + attribute("y1", y1) + attribute("x2", x2) +
         attribute("y2", y2) + style + "/>\n";
}

std::string stroke(std::size_t index) {
  return std::string(R"( fill="none" stroke-width="2" stroke-linejoin="round" stroke=")") +
         colours[index % colours.size()] + "\" stroke-dasharray=\"" +
         dashes[index / colours.size() % dashes.size()] + '"';
}

struct Trace {
  std::string name;
  Vector xs;
  Vector ys;
};

/// Where the curve differs visibly from what it becomes at its infinite ends.
std::array<double, 2> part_worth_showing(const Curve& curve) {
  const Vector points = sample_points(curve);
  std::array shown{points.front(), points.back()};
  for (const int end : {0, 1}) {
    if (!curve.mesh->endless[end] || curve.beyond[end].size() > 2) {
      continue;
    }
    const double edge = end == 0 ? points.front() : points.back();
    const double slope = curve.beyond[end].size() == 2 ? curve.beyond[end][1] : 0.0;
    Vector departures;
    for (const double at : points) {
      departures.push_back(
          std::abs(value_at(curve, at) - value_at(curve, edge) - slope * (at - edge)));
    }
    const double visible = visible_share * largest(departures);
    for (int i = 0; i < count(points); ++i) {
      const int k = end == 0 ? count(points) - 1 - i : i;
      shown[end] = departures[k] > visible ? points[k] : shown[end];
    }
  }
  const double room = settled_share * (shown[1] - shown[0]);
  return room > 0 ? std::array{std::max(points.front(), shown[0] - room),
                               std::min(points.back(), shown[1] + room)}
                  : std::array{points.front(), points.back()};
}

std::vector<Trace> traces_of(const std::vector<Column>& columns) {
  double from = unbounded;
  double to = -unbounded;
  for (const Column& column : columns) {
    const auto [low, high] = part_worth_showing(*column.curve);
    from = std::min(from, low);
    to = std::max(to, high);
  }
  std::vector<Trace> traces;
  for (const Column& column : columns) {
    Trace& trace = traces.emplace_back(Trace{column.name, {}, {}});
    Vector points = sample_points(*column.curve);
    points.insert(points.end(), {from, to});
    sort_distinct(points);
    for (const double at : points) {
      if (const double value = evaluate(*column.curve, at, 0);
          std::isfinite(value) && at >= from && at <= to) {
        trace.xs.push_back(at);
        trace.ys.push_back(value);
      }
    }
  }
  return traces;
}

Axis axis_for(const std::vector<Trace>& traces, Vector Trace::*values) {
  double least = unbounded;
  double most = -unbounded;
  for (const Trace& trace : traces) {
    for (const double value : trace.*values) {
      least = std::min(least, value);
      most = std::max(most, value);
    }
  }
  return {least, most, values == &Trace::ys};
}

/// The grid, the frame and the ticks, with the origin at the frame's top left corner.
std::string frame(const Axis& across, const Axis& up) {
  const std::string faint = " stroke=\"#e3e3e3\"";
  std::string out;
  for (const Tick& tick : across.ticks) {
    const double x = frame_width * across.fraction(tick.value);
    out +=
        line(x, 0, x, frame_height + 5, faint) + label(x, frame_height + 20, "middle", tick.label);
  }
  for (const Tick& tick : up.ticks) {
    const double y = frame_height * (1 - up.fraction(tick.value));
    out += line(-5, y, frame_width, y, faint) + label(-9, y + 4, "end", tick.label);
  }
  return out + "<rect" + attribute("width", frame_width) + attribute("height", frame_height) +
         " fill=\"none\" stroke=\"#555\"/>\n";
}

std::string curve_and_key(const Trace& trace, std::size_t index, const Axis& across,
                          const Axis& up) {
  std::string out = "<polyline" + stroke(index) + " points=\"";
  for (std::size_t i = 0; i < trace.xs.size(); ++i) {
    out += with_digits(frame_width * across.fraction(trace.xs[i]), 6) + ',' +
           with_digits(frame_height * (1 - up.fraction(trace.ys[i])), 5) + ' ';
  }
  const double y = 10 + line_height * static_cast<double>(index);
  return out + "\"/>\n" + line(frame_width + 16, y, frame_width + 42, y, stroke(index)) +
         label(frame_width + 48, y + 4, "start", trace.name);
}

template <class Items, class Text>
double widest(const Items& items, Text text) {
  std::size_t letters = 0;
  for (const auto& item : items) {
    letters = std::max(letters, (item.*text).size());
  }
  return letter_width * static_cast<double>(letters);
}

/// The font size, made smaller if the text would not fit in `room`.
std::string font(double size, const std::string& text, double room) {
  const double needed = letter_width / 12 * static_cast<double>(text.size());
  return attribute("font-size", needed * size > room ? room / needed : size);
}

}  // namespace

std::string svg_text(const std::vector<Column>& columns, const PlotLabels& labels) {
  const std::vector<Trace> traces = traces_of(columns);
  const Axis across = axis_for(traces, &Trace::xs);
  const Axis up = axis_for(traces, &Trace::ys);
  const double left = 44 + widest(up.ticks, &Tick::label);
  const double top = labels.title.empty() ? 16 : 42;
  const double width = left + frame_width + 64 + widest(traces, &Trace::name);
  const double height = top + std::max(frame_height + 54, line_height * count(traces) + 10);
  const std::string y_label =
      !labels.y.empty() ? labels.y : (traces.size() == 1 ? traces[0].name : "value");

  std::string text =
      R"(<svg xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" font-size="12")" +
      attribute("width", width) + attribute("height", height) + " viewBox=\"0 0 " +
      with_digits(width, 6) + ' ' + with_digits(height, 6) + "\">\n" +
      "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n<g transform=\"translate(" +
      with_digits(left, 6) + ' ' + with_digits(top, 6) + ")\">\n" + frame(across, up);
  for (std::size_t index = 0; index < traces.size(); ++index) {
    text += curve_and_key(traces[index], index, across, up);
  }
  if (!labels.title.empty()) {
    text += label(frame_width / 2, -16, "middle", labels.title,
                  font(15, labels.title, frame_width + 2 * left));
  }
  text += label(frame_width / 2, frame_height + 42, "middle", labels.x,
                font(14, labels.x, frame_width + 2 * left)) +
          label(-frame_height / 2, 20 - left, "middle", y_label,
                font(14, y_label, frame_height + 30) + " transform=\"rotate(-90)\"");
  return text + "</g>\n</svg>\n";
}

}  // namespace tiba::detail
