package compare

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestAStreamedCSVIsJudgedAsAWholeOneIs(t *testing.T) {
	versions := []string{"", "a\n1.5\n", "a\r\n1.5000000001\r\n", "a\n1.5", "a\n1.6\n", "a\n1.5\n2\n", "a\n1.5\n\n"}
	for _, kept := range versions {
		for _, fresh := range versions {
			got, err := AlikeWritten("f.csv", strings.NewReader(kept), func(w io.Writer) error {
				_, err := io.Copy(w, iotest.OneByteReader(strings.NewReader(fresh)))
				return err
			})
			if err != nil || got != Alike("f.csv", []byte(kept), []byte(fresh)) {
				t.Errorf("%q against %q: %v, %v", kept, fresh, got, err)
			}
		}
	}
}
