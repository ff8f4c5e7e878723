package typeset

import (
	"bytes"
	"errors"
	"strings"
	"sync"
	"unicode"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/font/opentype/tables"
)

var errUnreadable = errors.New("the file is not a readable TrueType or OpenType font; name a .ttf, .otf or .ttc file")

// File is a TrueType or OpenType font, or a collection of them.
type File struct {
	// styles has the fonts of the first one's family; first stands in for those that are nil.
	styles [4]*Face
	first  *Face
}

// ReadFile reads a font file. A variable font gives a regular and a bold weight.
func ReadFile(data []byte) (file *File, err error) {
	defer survive(func() { file, err = nil, errUnreadable })
	members, err := opentype.NewLoaders(bytes.NewReader(data))
	if err != nil || len(members) == 0 {
		return nil, errUnreadable
	}
	file = &File{}
	family, _ := font.Describe(members[0], nil)
	for i, member := range members {
		about, _ := font.Describe(member, nil)
		style := 0
		if about.Aspect.Style == font.StyleItalic {
			style |= italic
		}
		if about.Aspect.Weight >= font.WeightSemibold {
			style |= bold
		}
		if i > 0 && (about.Family != family.Family || file.styles[style] != nil) {
			continue
		}
		face, err := readFace(member)
		if err != nil {
			return nil, err
		}
		face.italic = style&italic != 0
		if file.styles[style] = face; i == 0 {
			file.first = face
		}
		if len(face.font.Coords()) > 0 && style&bold == 0 {
			file.styles[style|bold] = newFace(face.Name+"-Bold", face.font.Font, font.WeightBold)
			file.styles[style|bold].italic = face.italic
		}
	}
	return file, nil
}

func readFace(member *opentype.Loader) (*Face, error) {
	// go-text takes a file that is cut short for a font without glyphs.
	for _, name := range []string{"glyf", "loca", "CFF ", "CFF2", "hmtx"} {
		if tag := opentype.MustNewTag(name); member.HasTable(tag) {
			if _, err := member.RawTable(tag); err != nil {
				return nil, errUnreadable
			}
		}
	}
	parsed, err := font.NewFont(member)
	if err != nil {
		return nil, errUnreadable
	}
	return newFace(postScriptName(member), parsed, font.WeightNormal), nil
}

func postScriptName(file *opentype.Loader) string {
	const nameID, longest = 6, 55
	table, _ := file.RawTable(opentype.MustNewTag("name")) // a font needs no name
	names, _, _ := tables.ParseName(table)
	name := strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-') {
			return r
		}
		return -1
	}, names.Name(nameID))
	if name == "" {
		return "Unnamed"
	}
	return name[:min(len(name), longest)]
}

// FamilyOf makes a family of the files for regular, italic, bold and bold
// italic, of which only the first is needed. A style that no file has is the
// next lighter one, or the upright one slanted.
func FamilyOf(files [4]*File) *Family {
	family := &Family{}
	for style, file := range files {
		var face *Face
		for _, from := range []*File{file, files[style&italic], files[style&bold], files[0]} {
			if face == nil && from != nil {
				if face = from.styles[style]; face == nil && from == file {
					face = file.first
				}
			}
		}
		switch upright := family.faces[style&bold]; {
		case face != nil:
			family.faces[style] = func() *Face { return face }
		case style == bold, style == bold|italic && !family.hasBold():
			family.faces[style] = family.faces[style&italic]
		default:
			family.faces[style] = sync.OnceValue(func() *Face { return upright().slanted() })
		}
	}
	return family
}

// NewFamily makes a family of one file. Characters that it lacks come from fallback.
func NewFamily(data []byte, fallback *Family) (*Family, error) {
	file, err := ReadFile(data)
	if err != nil {
		return nil, err
	}
	return FamilyOf([4]*File{file}).Over(fallback), nil
}
