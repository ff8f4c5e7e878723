package compare

import (
	"archive/zip"
	"bytes"
	"io"
	"slices"

	"github.com/klauspost/compress/zlib"
)

// pdfPart is a stream, unpacked, with the text that comes before it.
type pdfPart struct{ text, stream []byte }

// unpackPDF leaves out the lengths and offsets, which follow from the rest.
func unpackPDF(file []byte) (parts []pdfPart, ok bool) {
	table := bytes.LastIndex(file, []byte("\nxref\n"))
	if table < 0 || !bytes.HasSuffix(file, []byte("%%EOF\n")) {
		return nil, false
	}
	for rest := file[:table]; ; {
		text, after, found := bytes.Cut(rest, []byte("/Filter/FlateDecode"))
		if !found {
			return append(parts, pdfPart{text: text}), true
		}
		_, after, _ = bytes.Cut(after, []byte("stream\n"))
		packed := bytes.NewReader(after)
		reader, err := zlib.NewReader(packed)
		if err != nil {
			return nil, false
		}
		stream, err := io.ReadAll(reader)
		if err != nil {
			return nil, false
		}
		parts, rest = append(parts, pdfPart{text, stream}), after[len(after)-packed.Len():]
	}
}

func alikePDF(a, b []byte) bool {
	partsA, okA := unpackPDF(a)
	partsB, okB := unpackPDF(b)
	return okA && okB && slices.EqualFunc(partsA, partsB, func(a, b pdfPart) bool {
		if bytes.Contains(a.text, []byte("/Subtype/Image")) {
			return bytes.Equal(a.text, b.text) && alikeSamples(a.stream, b.stream)
		}
		return alikeText(a.text, b.text, closeCoordinates) && alikeText(a.stream, b.stream, closeCoordinates)
	})
}

// alikeSamples lets a few of an image's bytes, which are mostly indexes into a
// ramp, move by a step.
func alikeSamples(a, b []byte) bool {
	if len(a) != len(b) {
		return false
	}
	moved := 0
	for i := range a {
		if step := max(a[i], b[i]) - min(a[i], b[i]); step > shadeTolerance {
			return false
		} else if step > 0 {
			moved++
		}
	}
	return moved <= len(a)/1000
}

func alikeWorkbooks(a, b []byte) bool {
	first, errA := zip.NewReader(bytes.NewReader(a), int64(len(a)))
	second, errB := zip.NewReader(bytes.NewReader(b), int64(len(b)))
	return errA == nil && errB == nil && slices.EqualFunc(first.File, second.File, func(a, b *zip.File) bool {
		textA, okA := unzip(a)
		textB, okB := unzip(b)
		return a.Name == b.Name && okA && okB && alikeText(textA, textB, closeResults)
	})
}

func unzip(file *zip.File) ([]byte, bool) {
	reader, err := file.Open()
	if err != nil {
		return nil, false
	}
	defer reader.Close()
	content, err := io.ReadAll(reader)
	return content, err == nil
}
