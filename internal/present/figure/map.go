package figure

import (
	"image"
	"image/color"
	"io"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Map is a field on a square, shown in colour.
type Map struct {
	Title, XLabel, YLabel string
	Unit                  string      // of the values
	Half                  float64     // both axes run from −Half to Half
	Values                [][]float64 // in rows, from the bottom up
	Signed                bool        // red for positive values, blue for negative ones
	Dots                  []Dot
}

// Dot marks an atom on a Map.
type Dot struct {
	X, Y  float64
	Small bool
}

// Write draws the map in the format png, svg or pdf.
func (m Map) Write(w io.Writer, format string) error {
	const width, height, barWidth = 5.75, 4.9, 1.0 // inches
	lo, hi, ramp := m.scale()
	legend := make([][]float64, 256)
	for j := range legend {
		legend[j] = []float64{lo + (hi-lo)*float64(j)/255}
	}
	p := newPlot(m.Title, m.XLabel, m.YLabel)
	p.Add(plotter.NewImage(paint(m.Values, lo, hi, ramp), -m.Half, -m.Half, m.Half, m.Half), dots(m.Dots))
	bar := newPlot("", "", m.Unit)
	bar.HideX()
	bar.Add(plotter.NewImage(paint(legend, lo, hi, ramp), 0, lo, 1, hi))
	return write(w, format, width, height, func(page draw.Canvas) error {
		main := inset(draw.Crop(page, 0, -barWidth*vg.Inch, 0, 0))
		side := inset(draw.Crop(page, (width-barWidth)*vg.Inch, 0, 0, 0))
		data := p.DataCanvas(main)
		main.Min.X += data.Size().X - data.Size().Y // equal scales on both axes
		side.Min.Y, side.Max.Y = data.Min.Y, data.Max.Y
		drawFitted(p, main)
		bar.Draw(side)
		return nil
	})
}

// scale returns the range of the values, and colours spread evenly over it.
// Zero is white.
func (m Map) scale() (lo, hi float64, ramp [][3]float64) {
	hi = 1e-30
	for _, row := range m.Values {
		hi = max(hi, floats.Norm(row, math.Inf(1)))
	}
	if m.Signed {
		return -hi, hi, [][3]float64{{10, 55, 120}, {80, 155, 205}, {255, 255, 255}, {230, 115, 80}, {130, 5, 35}}
	}
	return 0, hi, [][3]float64{{255, 255, 255}, {170, 220, 200}, {60, 165, 195}, {35, 85, 165}, {10, 25, 80}}
}

func paint(values [][]float64, lo, hi float64, ramp [][3]float64) image.Image {
	picture := image.NewNRGBA(image.Rect(0, 0, len(values[0]), len(values)))
	for j, row := range values {
		for i, v := range row {
			x := float64(len(ramp)-1) * max(0, min(1, (v-lo)/(hi-lo)))
			k := min(int(x), len(ramp)-2)
			mix := func(c int) uint8 { return uint8(math.Round(ramp[k][c] + (x-float64(k))*(ramp[k+1][c]-ramp[k][c]))) }
			picture.SetNRGBA(i, len(values)-1-j, color.NRGBA{R: mix(0), G: mix(1), B: mix(2), A: 255})
		}
	}
	return picture
}

type dots []Dot

func (ds dots) Plot(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	for _, d := range ds {
		radius := vg.Length(2.6)
		if d.Small {
			radius = 1.6
		}
		at := vg.Point{X: x(d.X), Y: y(d.Y)}
		c.DrawGlyph(draw.GlyphStyle{Color: color.White, Radius: radius + 0.6, Shape: draw.CircleGlyph{}}, at)
		c.DrawGlyph(draw.GlyphStyle{Color: color.Gray{Y: 40}, Radius: radius, Shape: draw.CircleGlyph{}}, at)
	}
}
