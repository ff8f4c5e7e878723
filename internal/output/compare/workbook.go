package compare

import (
	"archive/zip"
	"bytes"
	"io"
	"slices"
)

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
