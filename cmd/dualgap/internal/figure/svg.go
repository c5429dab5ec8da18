// Package figure draws a case as inline SVG. Shapes and patterns carry the meaning,
// so the pictures are clear without colour.
package figure

import (
	"fmt"
	"html/template"
	"math"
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

// maxLabel is the most characters of a name that fit beside a chart.
const maxLabel = 16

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
	const minLength, margin, characterWidth = 8, 14, 6.8
	longest := minLength
	for _, text := range labels {
		longest = max(longest, len([]rune(text)))
	}
	return margin + characterWidth*float64(longest)
}
