package render

import (
	"errors"
	"io"
	"slices"

	"gonum.org/v1/plot/vg/draw"

	"github.com/greekplot/greekplot/internal/content/chart"
	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/content/reel"
	"github.com/greekplot/greekplot/render/internal/animation"
	"github.com/greekplot/greekplot/render/internal/canvas"
)

// film draws a picture's frames, one at a time. A picture without any is its own.
type film struct {
	picture *recording
	chart.Frames
	steady steadiness
}

// film returns one whose labels have no places yet.
func (p *recording) film() (*film, error) {
	if p.figure == nil {
		return nil, errors.New("render: only a figure has frames")
	}
	d := p.figure.description
	f := &film{picture: p, Frames: chart.Frames{Stamps: []string{""}, Alt: d.Alt}, steady: p.figure.sheet.steady}
	if d.Frames != nil {
		f.Frames = *d.Frames
	}
	p.rehearsal.Do(func() { p.settled, p.fault = f.rehearse() })
	f.steady.settled, f.steady.places = p.settled, map[labelID]labelPlace{}
	return f, p.fault
}

func (f *film) compose(i int, style chart.Style) (*Figure, error) {
	first := f.picture.figure
	d, err := f.At(i)
	if err != nil {
		return nil, err
	}
	d.Style, f.steady.stamp = style, f.Stamps[i]
	frame := composeSteady(d, first.fontSize, f.steady)
	if d.Table != nil {
		frame.setTable()
	}
	frame.size = first.size
	return frame, nil
}

func (f *film) frame(i int) (*recording, error) {
	if !f.steady.moves {
		return f.picture, nil
	}
	frame, err := f.compose(i, f.picture.figure.description.Style)
	if err != nil {
		return nil, err
	}
	return frame.record(), nil
}

// rehearse lays every frame out, to find the room that they need between them
// for legends and remarks. What any of them leaves out joins the picture's notes.
func (f *film) rehearse() (settled, error) {
	const mostRounds, roughDPI = 3, 10
	first := f.picture.figure
	if !f.steady.moves || len(first.sheet.panels) == 0 {
		return settled{}, nil
	}
	style := first.description.Style
	style.DPI, f.steady.settled = roughDPI, first.sheet.asSettled()
	var notes []string
	for round, changed := 0, true; changed && round < mostRounds; round++ {
		changed, notes = false, nil
		for i := range f.Stamps {
			frame, err := f.compose(i, style)
			if err != nil {
				return settled{}, err
			}
			notes = append(notes, frame.draw(draw.New(&canvas.Page{Width: frame.size.X, Height: frame.size.Y}))...)
			was, now := f.steady.settled, frame.sheet.asSettled()
			changed = changed || len(now.legend) != len(was.legend) || !slices.Equal(now.rooms, was.rooms)
			f.steady.settled = now
		}
	}
	for _, note := range notes {
		if later := "in a later frame, " + note; !slices.Contains(f.picture.notes, note) && !slices.Contains(f.picture.notes, later) {
			f.picture.notes = append(f.picture.notes, later)
		}
	}
	return f.steady.settled, nil
}

func (s *sheet) asSettled() settled {
	found := settled{font: s.font, legend: s.legend}
	for _, p := range s.panels {
		found.rooms = append(found.rooms, p.extraRoom)
	}
	return found
}

func (p *recording) WriteGIF(w io.Writer) error {
	const sampled = 4 // frames, to choose the colours from
	f, err := p.film()
	if err != nil {
		return err
	}
	each := func(frames []int, use func(i int, page *canvas.Page) error) error {
		clear(f.steady.places)
		for _, i := range frames {
			frame, err := f.frame(i)
			if err != nil {
				return err
			}
			// A GIF's transparency has no shades, and would leave ragged edges.
			page := *frame.page
			page.Background = p.figure.sheet.theme.Paper
			if err := use(i, &page); err != nil {
				return err
			}
		}
		return nil
	}
	colours, all := animation.Census{}, make([]float64, len(f.Stamps))
	err = each(chart.Spread(all, sampled), func(_ int, page *canvas.Page) error {
		colours.Add(page.Rasterize(p.dpi))
		return nil
	})
	if err != nil {
		return err
	}
	file := animation.NewGIF(w, colours, f.steady.moves)
	err = each(chart.Spread(all, len(all)), func(i int, page *canvas.Page) error {
		if i == len(all)-1 {
			return file.Add(page.Rasterize(p.dpi), f.Delay+f.Pause)
		}
		return file.Add(page.Rasterize(p.dpi), f.Delay)
	})
	if err != nil {
		return err
	}
	return file.Close()
}

func (p *recording) WriteHTML(w io.Writer) error {
	own, err := p.film()
	if err != nil {
		return err
	}
	d, films := p.figure.description, []*film{own}
	if d.Twin != "" {
		d.Style.Theme = d.Twin
		twin, err := Compose(d).record().film()
		if err != nil {
			return err
		}
		if films = append(films, twin); d.Twin != chart.Dark {
			slices.Reverse(films)
		}
	}
	page := animation.Page{
		Title: p.page.Title, Alt: own.Alt, Parameter: own.Name, Frames: len(own.Stamps), Delay: own.Delay, Pause: own.Pause,
		Width: p.page.Width.Points(), Transparent: d.Style.Transparent, Language: d.Style.Language,
	}
	for _, f := range films {
		s := &f.picture.figure.sheet
		page.Looks = append(page.Looks, animation.Look{Paper: s.theme.Paper, Ink: s.theme.Ink, Faint: s.theme.Faint, Accent: s.theme.series[0], Dark: s.style.Theme == chart.Dark})
	}
	return page.Write(w, func(i int) (reel.Frame, error) {
		stored := reel.Frame{Stamp: markup.Plain(own.Stamps[i])}
		for _, f := range films {
			frame, err := f.frame(i)
			if err != nil {
				return stored, err
			}
			view := reel.View{SVG: string(frame.page.SVG())}
			stored.Panels, view.Boxes = frame.figure.readouts(i == 0)
			stored.Views = append(stored.Views, view)
		}
		return stored, nil
	})
}
