package canvas

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"reflect"
	"slices"
)

// drawable returns a picture in a form that every writer takes, and that can
// be a map's key. It returns nil for an empty one.
func drawable(picture image.Image) image.Image {
	if picture == nil || picture.Bounds().Empty() {
		return nil
	}
	switch p := picture.(type) {
	case *image.Uniform:
		return image.NewPaletted(image.Rect(0, 0, 1, 1), color.Palette{p.C})
	case *image.Paletted:
		if len(p.Palette) == 0 {
			return nil
		}
		if len(p.Palette) > 256 {
			return &image.Paletted{Pix: p.Pix, Stride: p.Stride, Rect: p.Rect, Palette: p.Palette[:256]}
		}
	}
	if !reflect.ValueOf(picture).Comparable() {
		return &struct{ image.Image }{picture}
	}
	return picture
}

// DecodeImage reads a PNG or JPEG file as an upright picture. A JPEG keeps its
// compressed pixels, which a PDF takes as they are.
func DecodeImage(file []byte) (image.Image, error) {
	switch {
	case bytes.HasPrefix(file, []byte("\x89PNG")):
		return png.Decode(bytes.NewReader(file))
	case bytes.HasPrefix(file, []byte("\xFF\xD8")):
		stored, err := jpeg.Decode(bytes.NewReader(file))
		if err != nil {
			return nil, err
		}
		return &photo{stored, withoutMetadata(file), exifOrientation(jpegSegment(file, markerExif, "Exif\x00\x00"))}, nil
	}
	return nil, errors.New("the file is neither a PNG nor a JPEG image")
}

// photo is a JPEG picture, shown the way up that its file asks for.
type photo struct {
	stored image.Image
	file   []byte
	orientation
}

// orientation leads from a pixel as shown to the one stored: x and y are
// swapped, and then each is counted from the far side.
type orientation struct{ swap, mirrorX, mirrorY bool }

func (p *photo) ColorModel() color.Model { return p.stored.ColorModel() }

func (*photo) Opaque() bool { return true }

func (p *photo) Bounds() image.Rectangle {
	size := p.stored.Bounds().Size()
	if p.swap {
		size.X, size.Y = size.Y, size.X
	}
	return image.Rectangle{Max: size}
}

func (p *photo) At(x, y int) color.Color {
	size := p.stored.Bounds().Size()
	if p.swap {
		x, y = y, x
	}
	if p.mirrorX {
		x = size.X - 1 - x
	}
	if p.mirrorY {
		y = size.Y - 1 - y
	}
	return p.stored.At(x, y)
}

// The JPEG markers that matter here.
const (
	markerScan = 0xDA
	markerExif = 0xE1
)

// jpegHeader splits a file into its header's segments, each with its marker
// and length, and the rest.
func jpegHeader(file []byte) (segments [][]byte, rest []byte) {
	for rest = file[2:]; len(rest) >= 4 && rest[0] == 0xFF && rest[1] != markerScan; {
		if rest[1] == 0xFF { // padding
			rest = rest[1:]
			continue
		}
		end := 2 + int(binary.BigEndian.Uint16(rest[2:]))
		if end < 4 || end > len(rest) {
			break
		}
		segments, rest = append(segments, rest[:end]), rest[end:]
	}
	return segments, rest
}

// jpegSegment returns what follows prefix in the first header segment that has
// the marker and the prefix, or nil.
func jpegSegment(file []byte, marker byte, prefix string) []byte {
	segments, _ := jpegHeader(file)
	for _, segment := range segments {
		if data, ok := bytes.CutPrefix(segment[4:], []byte(prefix)); ok && segment[1] == marker {
			return data
		}
	}
	return nil
}

// withoutMetadata drops what a camera or an editor noted, such as the place,
// which a report must not publish. The segments that say how to read the colours stay.
func withoutMetadata(file []byte) []byte {
	const jfif, adobe, lastApplication, comment = 0xE0, 0xEE, 0xEF, 0xFE
	segments, rest := jpegHeader(file)
	segments = slices.DeleteFunc(segments, func(s []byte) bool {
		return s[1] > jfif && s[1] <= lastApplication && s[1] != adobe || s[1] == comment
	})
	if end := bytes.Index(rest, []byte("\xFF\xD9")); end >= 0 {
		rest = rest[:end+2] // phones append whole files
	}
	return slices.Concat(file[:2], slices.Concat(segments...), rest)
}

// exifOrientation reads the orientation from EXIF data, which is laid out as a
// TIFF file. Damaged data leaves the picture as it is stored.
func exifOrientation(tiff []byte) orientation {
	const orientationTag, entryLength = 0x0112, 12
	if len(tiff) < 8 {
		return orientation{}
	}
	var order binary.ByteOrder = binary.BigEndian
	if tiff[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := tiff[min(uint64(order.Uint32(tiff[4:])), uint64(len(tiff)-2)):]
	count, entries := order.Uint16(directory), directory[2:]
	for ; count > 0 && len(entries) >= entryLength; count, entries = count-1, entries[entryLength:] {
		if code := order.Uint16(entries[8:]); order.Uint16(entries) == orientationTag && code <= 8 {
			return orientation{
				swap:    code >= 5,
				mirrorX: code == 2 || code == 3 || code == 7 || code == 8,
				mirrorY: code == 3 || code == 4 || code == 6 || code == 7,
			}
		}
	}
	return orientation{}
}
