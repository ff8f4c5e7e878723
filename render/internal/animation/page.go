package animation

import (
	_ "embed"
	"fmt"
	"html/template"
	"image/color"
	"io"

	"github.com/greekplot/greekplot/internal/content/reel"
	"github.com/greekplot/greekplot/internal/content/words"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	pageStyle string
	//go:embed page.js
	pageScript string

	pageTemplate = template.Must(template.New("page").Parse(pageSource))
)

// Page describes a figure's web page. Its texts are plain.
type Page struct {
	Title, Alt   string
	Parameter    string // that the slider sets
	Frames       int
	Delay, Pause float64 // seconds
	Width        float64 // points
	Transparent  bool
	Looks        []Look // one, or a light and a dark
	words.Language
}

// Look is the colours of a theme.
type Look struct {
	Paper, Ink, Faint, Accent color.NRGBA
	Dark                      bool
}

// Style declares the colours.
func (l Look) Style() template.CSS {
	hex := func(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }
	scheme := "light"
	if l.Dark {
		scheme = "dark"
	}
	return template.CSS(fmt.Sprintf("color-scheme: %s; --paper: %s; --ink: %s; --faint: %s; --accent: %s", scheme, hex(l.Paper), hex(l.Ink), hex(l.Faint), hex(l.Accent)))
}

// Last is the slider's highest value.
func (p Page) Last() int { return p.Frames - 1 }

// Write writes the page, asking for its frames in order.
func (p Page) Write(w io.Writer, frame func(i int) (reel.Frame, error)) error {
	f, err := frame(0)
	if err != nil {
		return err
	}
	var pictures []template.HTML
	for v, view := range f.Views {
		// The SVG writer has escaped the author's text.
		if pictures = append(pictures, template.HTML(view.SVG)); p.Frames == 1 {
			f.Views[v].SVG = "" // it is never drawn again
		}
	}
	err = pageTemplate.Execute(w, struct {
		Page
		Pictures []template.HTML
		CSS      template.CSS
	}{p, pictures, template.CSS(pageStyle)})
	if err == nil {
		_, err = io.WriteString(w, reel.Opening)
	}
	data := reel.NewWriter(w)
	for i := 1; err == nil; i++ {
		if err = data.Write(f); err != nil || i == p.Frames {
			break
		}
		f, err = frame(i)
	}
	if err == nil {
		err = data.Close()
	}
	if err == nil {
		_, err = io.WriteString(w, reel.Closing+"\n<script>\n"+pageScript+"</script>\n</body>\n</html>\n")
	}
	return err
}
