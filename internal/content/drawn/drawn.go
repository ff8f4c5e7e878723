// Package drawn is what package render hands back: pictures and reports that
// are laid out and ready to write. They are described here so that render need
// not make them public.
package drawn

import "io"

// Picture is a figure as it was drawn, once for all formats.
type Picture interface {
	Proof

	// WritePNG writes it as pixels.
	WritePNG(io.Writer) error
	// WriteSVG writes it as vectors that need no installed font.
	WriteSVG(io.Writer) error
	// WritePDF writes one page, but for a table too tall for one.
	WritePDF(io.Writer) error
	// WriteEPS writes Encapsulated PostScript that needs no font.
	WriteEPS(io.Writer) error
	// WriteTeX writes it for a LaTeX document to \input, with its text in the
	// document's fonts: as PGF, or as a booktabs tabular if it is a table.
	WriteTeX(io.Writer) error
	// WriteGIF writes its frames as an animation that loops.
	WriteGIF(io.Writer) error
	// WriteHTML writes a web page that needs no other file, with its frames
	// behind a slider and its values under the pointer.
	WriteHTML(io.Writer) error

	// TeXLosses returns the characters that WriteTeX cannot draw, and whether it
	// turns some lines and fills into images.
	TeXLosses() (missing []rune, painted bool)
}

// Report is a report set on pages.
type Report interface {
	Pages() []Proof
	// WritePDF writes it with its bookmarks and links.
	WritePDF(io.Writer) error
}

// Proof says what a figure or a report's page shows, and what is wrong with it.
type Proof interface {
	// Texts lists its lines of text, in the order of drawing.
	Texts() []string
	// Notes say what had to be left out for lack of room.
	Notes() []string
	// MissingCharacters lists, in order, the characters that no font could draw.
	MissingCharacters() []rune
	// Collisions lists the text that is too small for print with no note to say so,
	// comes within margin of the edge, or touches other text or a curve at least
	// curveWidth thick. Both are in points.
	Collisions(margin, curveWidth float64) []string
}
