package figure

import (
	"fmt"
	"image/color"
	"io"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

const (
	dotsPerInch = 170
	margin      = 7 * vg.Length(1) // points
)

// Write draws the figure in the format png, svg or pdf.
func (f Figure) Write(w io.Writer, format string) error {
	height := 0.0
	for _, row := range f.Rows {
		height += row.Height
	}
	return write(w, format, f.Width, height, func(page draw.Canvas) error {
		top := page.Max.Y
		for _, row := range f.Rows {
			strip := page
			strip.Max.Y, strip.Min.Y = top, top-page.Size().Y*vg.Length(row.Height/height)
			top = strip.Min.Y
			for i, panel := range row.Panels {
				p, err := panel.plot()
				if err != nil {
					return fmt.Errorf("plotting %s: %w", panel.YLabel, err)
				}
				drawFitted(p, inset(draw.Tiles{Rows: 1, Cols: len(row.Panels)}.At(strip, i, 0)))
			}
		}
		return nil
	})
}

// drawFitted draws a plot, with a smaller title if that would be too wide.
func drawFitted(p *plot.Plot, c draw.Canvas) {
	if width := p.Title.TextStyle.Width(p.Title.Text); width > c.Size().X {
		p.Title.TextStyle.Font.Size *= c.Size().X / width
	}
	p.Draw(c)
}

func inset(c draw.Canvas) draw.Canvas { return draw.Crop(c, margin, -margin, margin, -margin) }

// write paints a page of the given size in inches and encodes it.
func write(w io.Writer, format string, width, height float64, fill func(draw.Canvas) error) error {
	x, y := vg.Length(width)*vg.Inch, vg.Length(height)*vg.Inch
	var page vg.CanvasWriterTo
	switch format {
	case "png":
		page = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(x, y), vgimg.UseDPI(dotsPerInch))}
	case "svg":
		page = withFallbacks{vgsvg.New(x, y)}
	case "pdf":
		page = outlined{vgpdf.New(x, y)}
	default:
		return fmt.Errorf("no picture format is called %q", format)
	}
	if err := fill(draw.New(page)); err != nil {
		return err
	}
	_, err := page.WriteTo(w)
	return err
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

// newPlot returns empty axes in the house style.
func newPlot(title, xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.Title.TextStyle.Font, p.Title.Padding = title, sans(12), 5
	p.X.Label.Text, p.Y.Label.Text = xLabel, yLabel
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Label.Padding = sans(10.5), 3
		axis.Tick.Label.Font, axis.Tick.Length, axis.Tick.Marker = sans(9.5), 4, plot.TickerFunc(roundTicks)
		axis.Color, axis.Tick.Color = color.Gray{Y: 70}, color.Gray{Y: 70}
		axis.Padding = 0
	}
	p.Legend.TextStyle.Font, p.Legend.Top, p.Legend.Padding, p.Legend.XOffs, p.Legend.YOffs = sans(9.5), true, 3, -4, -4
	return p
}
