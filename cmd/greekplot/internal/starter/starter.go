// Package starter writes the commented scenarios that a new user begins from.
package starter

import (
	"bytes"
	"embed"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/scenario"
)

//go:embed templates
var templates embed.FS

// Names lists the templates; the first is the default.
var Names = []string{"textbook", "strategy", "risk"}

// schemaFile is where each starter tells editors to find the schema.
const schemaFile = "greekplot.schema.json"

// Write puts a template's files into a folder and returns their paths. It
// writes nothing if that would replace a file, other than an older schema.
func Write(name, folder string) (written []string, err error) {
	if !slices.Contains(Names, name) {
		return nil, diag.Errorf(diag.Pos{}, "%s", diag.Unknown("template", name, Names))
	}
	source := path.Join("templates", name)
	entries, err := templates.ReadDir(source)
	if err != nil {
		return nil, err
	}
	var problems diag.List
	for _, entry := range entries {
		target := filepath.Join(folder, entry.Name())
		if _, err := os.Lstat(target); err == nil {
			problems.Add(diag.Pos{File: target}, "this file exists and init replaces nothing; move it away, or run init in another folder")
		}
		written = append(written, target)
	}
	schemaPath := filepath.Join(folder, schemaFile)
	if old, err := os.ReadFile(schemaPath); err == nil && !bytes.Contains(old, []byte(scenario.SchemaTitle)) {
		problems.Add(diag.Pos{File: schemaPath}, "this file is not greekplot's schema and init replaces nothing; move it away")
	}
	if len(problems) > 0 {
		return nil, problems
	}
	files, err := fs.Sub(templates, source)
	if err != nil {
		return nil, err
	}
	return append(written, schemaPath), errors.Join(os.CopyFS(folder, files), os.WriteFile(schemaPath, scenario.Schema(), 0o666))
}
