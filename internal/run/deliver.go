package run

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"path/filepath"
	"slices"
	"strings"

	"github.com/greekplot/greekplot/internal/output"
	"github.com/greekplot/greekplot/internal/scenario"
)

// Target is where outputs go.
type Target struct {
	Parent    string   // the scenario's own folder is made within it
	Inputs    []string // of other scenarios, which must survive too
	CheckOnly bool     // compare with what is there, and write nothing
}

// Delivery is an Outcome with what became of its files.
type Delivery struct {
	*Outcome
	Folder   string
	Written  []string // names
	Removed  int
	Findings []output.Finding // under CheckOnly
}

// Render takes a scenario all the way to its folder.
func Render(ctx context.Context, s *scenario.Scenario, options Options, target Target) (*Delivery, error) {
	night, err := beginNight(ctx, s, target)
	if err != nil {
		return nil, err
	} else if night != nil {
		defer night.Close()
	}
	job, err := Prepare(ctx, s, options)
	if err != nil {
		return nil, err
	}
	job.lean = true
	folder := job.folder(target)
	d := &Delivery{Folder: folder.Path}
	if target.CheckOnly {
		audit := &output.Audit{Folder: folder}
		if d.Outcome, err = job.Produce(ctx, audit); err == nil {
			d.Findings, err = audit.Findings(job.couldMake)
		}
		return d, err
	}
	batch, err := folder.Begin(ctx)
	if err != nil {
		return nil, err
	}
	defer batch.Close()
	if d.Outcome, err = job.Produce(ctx, batch); err != nil {
		return nil, err
	}
	// The night is written first and put in place last, so that a run which fails archives nothing.
	if night != nil {
		if err := night.Stage(d.Risk); err != nil {
			return nil, err
		}
	}
	if err = batch.Commit(); err == nil && night != nil {
		err = night.Commit()
	}
	d.Written, d.Removed = batch.Files(), batch.Removed
	d.Warnings = append(d.Warnings, batch.Warnings...)
	return d, err
}

// folder is the scenario's own folder within an output folder.
func (j *Job) folder(target Target) output.Folder {
	digest := sha256.New()
	digest.Write(j.Digest)
	if j.book != nil {
		for _, input := range j.book.Inputs() {
			digest.Write([]byte(input.SHA256))
		}
	}
	return output.Folder{Path: filepath.Join(target.Parent, j.Name), Inputs: slices.Concat(j.Inputs, target.Inputs), Digest: hex.EncodeToString(digest.Sum(nil)[:16])}
}

// couldMake reports whether the scenario has a file of this name in some format.
func (j *Job) couldMake(name string) bool {
	if name == ReportFile || j.book != nil && slices.ContainsFunc(writers, func(w writer) bool { return w.file == name }) {
		return true
	}
	stem := strings.TrimSuffix(name, filepath.Ext(name))
	for _, spec := range j.Figures {
		for _, theme := range spec.Themes {
			if spec.FileName(theme) == stem {
				return true
			}
		}
	}
	return false
}
