package browser_test

import (
	"bytes"
	"cmp"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"maps"
	"slices"

	. "github.com/dualgap/dualgap/internal/testenv"
)

// withFewColours makes a PNG smaller: it keeps only the most common colours.
func withFewColours(picture []byte) []byte {
	const paletteSize = 256 // the most that a PNG's palette holds
	full := Must(png.Decode(bytes.NewReader(picture)))
	bounds := full.Bounds()
	counts := map[color.Color]int{}
	for y := range bounds.Dy() {
		for x := range bounds.Dx() {
			counts[full.At(x, y)]++
		}
	}
	colours := slices.SortedFunc(maps.Keys(counts), func(a, b color.Color) int { return cmp.Compare(counts[b], counts[a]) })
	small := image.NewPaletted(bounds, colours[:min(len(colours), paletteSize)])
	draw.Draw(small, bounds, full, image.Point{}, draw.Src)
	var out bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestCompression}
	Must(0, encoder.Encode(&out, small))
	return out.Bytes()
}
