#include "output/svg.hpp"

#include <set>

#include "numeric/text.hpp"
#include "output/axis.hpp"
#include "output/utf8.hpp"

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

Axis axis_for(const std::vector<Trace>& traces, const std::vector<Markers>& markers, bool is_up) {
  double least = unbounded;
  double most = -unbounded;
  const auto include = [&](double value) {
    least = std::min(least, value);
    most = std::max(most, value);
  };
  for (const Trace& trace : traces) {
    const Vector& values = is_up ? trace.ys : trace.xs;
    std::for_each(values.begin(), values.end(), include);
  }
  for (const Markers& kind : markers) {
    for (const auto& [x, y] : kind.places) {
      include(is_up ? y : x);
    }
  }
  return {least, most, is_up};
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

double key_height(std::size_t index) { return 10 + line_height * static_cast<double>(index); }

std::string curve_and_key(const Trace& trace, std::size_t index, const Axis& across,
                          const Axis& up) {
  std::string out = "<polyline" + stroke(index) + " points=\"";
  for (std::size_t i = 0; i < trace.xs.size(); ++i) {
    out += with_digits(frame_width * across.fraction(trace.xs[i]), 6) + ',' +
           with_digits(frame_height * (1 - up.fraction(trace.ys[i])), 5) + ' ';
  }
  const double y = key_height(index);
  return out + "\"/>\n" + line(frame_width + 16, y, frame_width + 42, y, stroke(index)) +
         label(frame_width + 48, y + 4, "start", trace.name);
}

std::string marker(Markers::Shape shape, double x, double y) {
  return shape == Markers::Shape::dot
             ? "<circle" + attribute("cx", x) + attribute("cy", y) + " r=\"4\"/>\n"
             : "<rect" + attribute("x", x - 4) + attribute("y", y - 4) +
                   R"( width="8" height="8" fill="white" stroke="black" stroke-width="1.5"/>)" +
                   '\n';
}

std::string markers_and_key(const Markers& markers, std::size_t index, const Axis& across,
                            const Axis& up) {
  std::string out;
  std::set<std::pair<long, long>> covered;  // a crowd of data would hide all but one in each
  for (const auto& [x, y] : markers.places) {
    const double left = frame_width * across.fraction(x);
    const double top = frame_height * (1 - up.fraction(y));
    if (markers.trace < 0 || covered.emplace(std::lround(left / 2), std::lround(top / 2)).second) {
      out += marker(markers.shape, left, top);
    }
  }
  const double y = key_height(index);
  out += marker(markers.shape, frame_width + 29, y);
  if (markers.trace >= 0) {
    out = std::string(R"(<g fill-opacity="0.6" fill=")") + colours[markers.trace % colours.size()] +
          "\">\n" + out + "</g>\n";
  }
  return out + label(frame_width + 48, y + 4, "start", markers.name);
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

std::string svg_text(const std::vector<Trace>& traces, const std::vector<Markers>& markers,
                     const PlotLabels& labels) {
  const Axis across = axis_for(traces, markers, false);
  const Axis up = axis_for(traces, markers, true);
  const double left = 44 + widest(up.ticks, &Tick::label);
  const double top = labels.title.empty() ? 16 : 42;
  const double width = left + frame_width + 64 +
                       std::max(widest(traces, &Trace::name), widest(markers, &Markers::name));
  const double height =
      top + std::max(frame_height + 54, key_height(traces.size() + markers.size()));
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
  for (std::size_t index = 0; index < markers.size(); ++index) {
    text += markers_and_key(markers[index], traces.size() + index, across, up);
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
