package figure

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"
)

func drawn(t *testing.T, format string, panels ...Panel) *bytes.Buffer {
	t.Helper()
	var out bytes.Buffer
	if err := (Figure{Width: 4, Rows: []Row{{Height: 2, Panels: panels}}}).Write(&out, format); err != nil {
		t.Fatal(err)
	}
	return &out
}

func TestLabelsStayTextInAnSVG(t *testing.T) {
	const label = `σ <b> & "$x^2$"`
	decoder := xml.NewDecoder(drawn(t, "svg", Panel{LogY: true, Series: []Series{{Label: label, X: []float64{0, 1, 2}, Y: []float64{0, 1, 1e4}}}}))
	var texts []string
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
	if !slices.Contains(texts, label) || !slices.Contains(texts, "1e4") {
		t.Errorf("the label or the last decade is missing from %q", texts)
	}
}

func TestAPDFNeedsNoFont(t *testing.T) {
	plain, labelled := drawn(t, "pdf", Panel{}), drawn(t, "pdf", Panel{Title: "σ (Å²)"})
	if bytes.Contains(labelled.Bytes(), []byte("/BaseFont")) || labelled.Len() <= plain.Len() {
		t.Error("the title was not drawn as outlines")
	}
}

func TestDegenerateDataCanBeDrawn(t *testing.T) {
	flat := Series{X: []float64{0, 1}, Y: []float64{0, 0}, Error: []float64{0, 0}}
	nearlyFlat := Series{X: []float64{0, 1}, Y: []float64{1, 1 + 3e-16}}
	single := Series{X: []float64{1}, Y: []float64{-2}, Style: Points}
	for _, s := range []Series{{}, flat, nearlyFlat, single} {
		for _, log := range []bool{false, true} {
			size, err := png.DecodeConfig(drawn(t, "png", Panel{LogY: log, Series: []Series{s}, Marks: []Mark{{X: 1}}}))
			if err != nil || size.Width != 4*dotsPerInch {
				t.Errorf("%+v: %v, %d pixels wide", s, err, size.Width)
			}
		}
	}
}

func TestALongTitleStaysOnThePage(t *testing.T) {
	picture, err := png.Decode(drawn(t, "png", Panel{Title: strings.Repeat("Cd264Se249", 8)}))
	if err != nil {
		t.Fatal(err)
	}
	page := picture.Bounds()
	for y := range 45 { // the rows of the title
		for _, x := range []int{0, 5, page.Dx() - 6, page.Dx() - 1} {
			if red, _, _, _ := picture.At(x, y).RGBA(); red != 0xffff {
				t.Fatalf("there is ink in the margin, at (%d, %d)", x, y)
			}
		}
	}
}
