// Package figure draws a case as inline SVG. Shapes and patterns carry the meaning,
// so the pictures are clear without colour.
package figure

import (
	"fmt"
	"html/template"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/dualgap/dualgap/cmd/dualgap/internal/page"
)

// width is narrow enough that the lettering is readable on a phone.
const width = 440

const (
	ink   = "#1b1f24"
	faint = "#d8dce1"
	grey  = "#8b949e"
	blue  = "#0b5cad"
	red   = "#b42318"
)

// canvas builds one SVG. Only label takes text from outside, and it escapes it.
type canvas struct{ strings.Builder }

func (c *canvas) add(format string, args ...any) { fmt.Fprintf(&c.Builder, format+"\n", args...) }

func (c *canvas) line(x1, y1, x2, y2 float64, colour string, thickness float64) {
	c.add(`<path d="M%.1f %.1fL%.1f %.1f" stroke="%s" stroke-width="%g"/>`, x1, y1, x2, y2, colour, thickness)
}

func (c *canvas) box(x1, x2, y, height float64, fill string) {
	c.add(`<rect x="%.1f" y="%.1f" width="%.1f" height="%g" fill="%s" stroke="%s" stroke-width=".8"/>`, min(x1, x2), y, math.Abs(x2-x1), height, fill, ink)
}

func (c *canvas) dot(x, y, radius float64, fill string) {
	c.add(`<circle cx="%.1f" cy="%.1f" r="%g" fill="%s"/>`, x, y, radius, fill)
}

// arrow draws a triangle that points left if direction is −1, and right if +1.
func (c *canvas) arrow(x, y, direction float64) {
	c.add(`<path d="M%.1f %.1fl%g -5.5v11z" fill="%s"/>`, x+5*direction, y, -10*direction, red)
}

// label writes text whose start, middle or end is at x, centred on y.
func (c *canvas) label(x, y float64, anchor, text string) {
	c.add(`<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`, x, y+4, anchor, template.HTMLEscapeString(page.Plain(text)))
}

// hatch defines a striped fill, and returns its name.
func (c *canvas) hatch(id, colour string) string {
	c.add(`<pattern id="%s" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path d="M0 0h2v5h-2z" fill="%s"/></pattern>`, id, colour)
	return "url(#" + id + ")"
}

func (c *canvas) block(heading, caption string, height float64) page.Block {
	svg := fmt.Sprintf(`<svg viewBox="0 0 %d %.0f" role="img" aria-label="%s" font-family="system-ui, sans-serif" font-size="12" fill="%s">`+
		"\n"+`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n%s</svg>", width, height, template.HTMLEscapeString(heading), ink, c.String())
	return page.Block{Heading: heading, Text: caption, Figure: template.HTML(svg)} //nolint:gosec // label escapes all outside text
}

// gutter returns the room that a column of labels needs.
func gutter(labels []string) float64 {
	longest := 8
	for _, text := range labels {
		longest = max(longest, len([]rune(text)))
	}
	return 14 + 6.8*float64(longest)
}

// scale maps values to positions.
type scale struct{ low, high, from, to float64 }

// newScale covers the values, or as much of them as floats can.
func newScale(values []float64, from, to float64) scale {
	s := scale{max(slices.Min(values), -1e300), min(slices.Max(values), 1e300), from, to}
	if !(s.high > s.low) {
		s.low, s.high = min(s.low, 1e300)-1, max(s.high, -1e300)+1
	}
	return s
}

func (s scale) at(value float64) float64 {
	if !(s.high > s.low) {
		return s.from
	}
	return s.from + (s.to-s.from)*(max(min(value, s.high), s.low)-s.low)/(s.high-s.low)
}

// ticks returns a few round values within the scale.
func (s scale) ticks() []float64 {
	step := math.Pow(10, math.Floor(math.Log10((s.high-s.low)/5)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (s.high-s.low)/step > 5 {
			step *= factor
		}
	}
	var ticks []float64
	for k := math.Ceil(s.low / step); k*step <= s.high && len(ticks) < 6; k++ {
		ticks = append(ticks, k*step+0) // adding 0 turns −0 into 0
	}
	return ticks
}

func short(x float64) string {
	if x == 0 {
		return "0"
	}
	return strings.Replace(strconv.FormatFloat(x, 'g', 7, 64), "e+0", "e", 1)
}

// grid draws a vertical line at each tick, with the values and a title below.
func (c *canvas) grid(s scale, top, bottom float64, title string) {
	for _, tick := range s.ticks() {
		c.line(s.at(tick), top, s.at(tick), bottom, faint, 1)
		c.label(s.at(tick), bottom+10, "middle", short(tick))
	}
	c.label((s.from+s.to)/2, bottom+28, "middle", title)
}
