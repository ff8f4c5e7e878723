package compare

import (
	"bytes"
	"io"
	"regexp"
	"slices"
	"strconv"

	"github.com/klauspost/compress/zlib"
)

// pdfPart is a stream, unpacked, with the text that comes before it.
type pdfPart struct {
	text, stream []byte
	kind         streamKind
}

type streamKind int

const (
	drawingStream streamKind = iota
	sampleStream
	exactStream // a font or a JPEG file
)

var (
	streamLength = regexp.MustCompile(`/Length (\d+)`)
	imageSubtype = regexp.MustCompile(`/Subtype ?/Image`)
	// fpdf names an image by a hash of its samples, and lists images in that order.
	imageName  = regexp.MustCompile(`/I[0-9a-f]{40}`)
	imageEntry = regexp.MustCompile(`(/I[0-9a-f]{40}) (\d+) 0 R\n`)
)

// unpackPDF leaves out the lengths, offsets and hashes, which follow from the rest.
func unpackPDF(file []byte) (parts []pdfPart, ok bool) {
	table := bytes.LastIndex(file, []byte("\nxref\n"))
	if table < 0 || !bytes.HasSuffix(file, []byte("%%EOF\n")) {
		return nil, false
	}
	for rest := file[:table]; ; {
		text, after, found := bytes.Cut(rest, []byte(">>\nstream\n"))
		if !found {
			return withNumberedImages(append(parts, pdfPart{text: text})), true
		}
		dictionary := text[max(0, bytes.LastIndex(text, []byte(" 0 obj\n"))):]
		match := streamLength.FindSubmatch(dictionary)
		if match == nil {
			return nil, false
		}
		length, err := strconv.Atoi(string(match[1]))
		if err != nil || length > len(after) {
			return nil, false
		}
		part := pdfPart{text: streamLength.ReplaceAll(text, nil), stream: after[:length], kind: exactStream}
		if bytes.Contains(dictionary, []byte("/FlateDecode")) {
			if part.stream, err = inflate(part.stream); err != nil {
				return nil, false
			}
			if imageSubtype.Match(dictionary) {
				part.kind = sampleStream
			} else if !bytes.Contains(dictionary, []byte("/Length1")) {
				part.kind = drawingStream
			}
		}
		parts, rest = append(parts, part), after[length:]
	}
}

func inflate(packed []byte) ([]byte, error) {
	reader, err := zlib.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(reader)
}

// withNumberedImages calls each image by its object's number.
func withNumberedImages(parts []pdfPart) []pdfPart {
	numbers := map[string][]byte{}
	for i, part := range parts {
		for _, entry := range imageEntry.FindAllSubmatch(part.text, -1) {
			numbers[string(entry[1])] = append([]byte("/I"), entry[2]...)
		}
		parts[i].text = imageEntry.ReplaceAll(part.text, nil)
	}
	for i, part := range parts {
		if part.kind == drawingStream {
			parts[i].stream = imageName.ReplaceAllFunc(part.stream, func(name []byte) []byte { return numbers[string(name)] })
		}
	}
	return parts
}

func alikePDF(a, b []byte) bool {
	partsA, okA := unpackPDF(a)
	partsB, okB := unpackPDF(b)
	return okA && okB && slices.EqualFunc(partsA, partsB, func(a, b pdfPart) bool {
		switch {
		case !alikeSyntax(a.text, b.text):
			return false
		case a.kind == sampleStream:
			return alikeSamples(a.stream, b.stream)
		case a.kind == drawingStream:
			return alikeSyntax(a.stream, b.stream)
		}
		return bytes.Equal(a.stream, b.stream)
	})
}

// alikeSyntax compares coordinates loosely and strings, which hold the wording, exactly.
func alikeSyntax(a, b []byte) bool {
	for len(a) > 0 || len(b) > 0 {
		var beforeA, beforeB, wordsA, wordsB []byte
		beforeA, wordsA, a = cutString(a)
		beforeB, wordsB, b = cutString(b)
		if !bytes.Equal(wordsA, wordsB) || !alikeText(beforeA, beforeB, closeCoordinates) {
			return false
		}
	}
	return true
}

// cutString splits PDF syntax around its first string in parentheses.
func cutString(syntax []byte) (before, words, after []byte) {
	start := bytes.IndexByte(syntax, '(')
	if start < 0 {
		return syntax, nil, nil
	}
	end := start
	for ; end < len(syntax) && syntax[end] != ')'; end++ {
		if syntax[end] == '\\' {
			end++
		}
	}
	end = min(end, len(syntax))
	return syntax[:start], syntax[start:end], syntax[end:]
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
