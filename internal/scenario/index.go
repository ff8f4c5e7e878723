package scenario

import (
	"strings"

	"github.com/greekplot/greekplot/internal/input/yamldoc"
)

type indexKeys struct{ source yamldoc.At[bool] }

func (k *indexKeys) Fields() []yamldoc.Field {
	return []yamldoc.Field{yamldoc.Key("source", &k.source, yamldoc.Flag(), "Shows each figure's YAML under it.")}
}

// sources cuts each figure's lines out of the file: from its dash, for as long
// as they are indented further.
func (l *loader) sources(text string) map[string]string {
	lines := strings.Split(text, "\n")
	indentOf := func(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }
	sources := map[string]string{}
	for _, spec := range l.Figures {
		if spec.Pos.File != l.Inputs[0] || spec.Pos.Line > len(lines) {
			continue
		}
		own := lines[spec.Pos.Line-1:]
		indent := indentOf(own[0])
		excerpt := []string{own[0][indent:]}
		for _, line := range own[1:] {
			if strings.TrimSpace(line) != "" && indentOf(line) <= indent {
				break
			}
			excerpt = append(excerpt, line[min(indent, len(line)):])
		}
		sources[spec.Name] = strings.TrimSpace(strings.Join(excerpt, "\n"))
	}
	return sources
}
