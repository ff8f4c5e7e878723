package compare

import (
	"bytes"
	"encoding/ascii85"
	"encoding/hex"
	"io"
	"slices"
)

// program says how to read a drawing that is written as text, as EPS and PGF are.
type program struct {
	// An image's compressed samples lie between two marks, encoded as text.
	samplesStart, samplesEnd string
	decoder                  func(io.Reader) io.Reader
	// isDrawing tells a line of coordinates from one of wording.
	isDrawing func(line []byte) bool
}

var (
	postScript = program{"flushfile } exec\n", "~>", ascii85.NewDecoder, func(line []byte) bool {
		return !bytes.HasPrefix(line, []byte("%%Title"))
	}}
	pgf = program{"/FlateDecode]}{%\n", `\string>`, hex.NewDecoder, func(line []byte) bool {
		return slices.ContainsFunc([]string{`\pgf`, `\gp`, `\setbox`}, func(command string) bool { return bytes.HasPrefix(line, []byte(command)) })
	}}
)

// alike compares coordinates loosely, images by their samples and the wording exactly.
func (p program) alike(a, b []byte) bool {
	for len(a) > 0 || len(b) > 0 {
		var textA, textB, imageA, imageB []byte
		textA, imageA, a = p.cutImage(a)
		textB, imageB, b = p.cutImage(b)
		if !slices.EqualFunc(bytes.Split(textA, []byte("\n")), bytes.Split(textB, []byte("\n")), p.alikeLines) || !p.alikeImages(imageA, imageB) {
			return false
		}
	}
	return true
}

func (p program) cutImage(file []byte) (before, image, after []byte) {
	before, after, _ = bytes.Cut(file, []byte(p.samplesStart))
	image, after, _ = bytes.Cut(after, []byte(p.samplesEnd))
	return before, image, after
}

func (p program) alikeLines(a, b []byte) bool {
	return bytes.Equal(a, b) || p.isDrawing(a) && alikeText(a, b, closeCoordinates)
}

func (p program) alikeImages(a, b []byte) bool {
	if bytes.Equal(a, b) {
		return true
	}
	samplesA, errA := p.samples(a)
	samplesB, errB := p.samples(b)
	return errA == nil && errB == nil && alikeSamples(samplesA, samplesB)
}

func (p program) samples(encoded []byte) ([]byte, error) {
	packed, err := io.ReadAll(p.decoder(bytes.NewReader(bytes.ReplaceAll(encoded, []byte("\n"), nil))))
	if err != nil {
		return nil, err
	}
	return inflate(packed)
}
