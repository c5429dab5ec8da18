package figure

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// maxMagnitude clamps a scale, so that high − low cannot overflow a float64.
const maxMagnitude = 1e300

// maxTickSteps is the most spaces between ticks that leaves room for their labels.
const maxTickSteps = 5

// scale maps values to positions.
type scale struct{ low, high, from, to float64 }

// newScale covers the values, or as much of them as floats can.
func newScale(values []float64, from, to float64) scale {
	s := scale{max(slices.Min(values), -maxMagnitude), min(slices.Max(values), maxMagnitude), from, to}
	if !(s.high > s.low) {
		s.low = min(s.low, maxMagnitude) - 1
		s.high = max(s.high, -maxMagnitude) + 1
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
	step := math.Pow(10, math.Floor(math.Log10((s.high-s.low)/maxTickSteps)))
	for _, factor := range []float64{2, 2.5, 2} { // to 2, 5 and 10 times a power of ten
		if (s.high-s.low)/step > maxTickSteps {
			step *= factor
		}
	}
	var ticks []float64
	for k := math.Ceil(s.low / step); k*step <= s.high && len(ticks) <= maxTickSteps; k++ {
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
