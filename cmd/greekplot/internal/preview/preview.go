// Package preview serves a page on loopback that redraws scenarios as they are saved.
package preview

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/greekplot/greekplot/internal/content/markup"
	"github.com/greekplot/greekplot/internal/input/diag"
	"github.com/greekplot/greekplot/internal/input/yamldoc"
	"github.com/greekplot/greekplot/internal/output"
	"github.com/greekplot/greekplot/internal/run"
	"github.com/greekplot/greekplot/internal/scenario"
)

// Server previews the scenarios at some paths. It writes no files.
type Server struct {
	Paths     []string
	Overrides []yamldoc.Override
	Jobs      int

	mu      sync.Mutex
	current *snapshot
	known   []shown // as the watcher last saw them
}

// snapshot is everything on show at one moment. It never changes.
type snapshot struct {
	Version   int64
	Faults    []string // of the paths themselves
	Scenarios []shown
	replaced  chan struct{} // closed when there is a newer one
}

// shown is a scenario as it last rendered, with what is wrong with it now.
type shown struct {
	Path, Name, Title string
	Errors, Warnings  []string
	Figures           []shownFigure
	Version           int64 // of the files
	files             map[string][]byte
	inputs            []string
	stamp             string // of the inputs, when they were read
	unloaded          bool   // so inputs may lack a file that it is waiting for
}

type shownFigure struct{ File, Alt, Caption string }

// Listen opens a port on the loopback address; 0 means any free one.
func Listen(port int) (net.Listener, error) {
	return net.Listen("tcp", fmt.Sprintf("127.0.0.1:%d", port))
}

// CheckOverrides refuses an override that no scenario can take. A scenario's own
// faults are for the page to show.
func (s *Server) CheckOverrides() error {
	if len(s.Overrides) == 0 {
		return nil
	}
	loaded, faults := scenario.LoadAll(s.Paths, s.Overrides)
	for _, fault := range faults {
		var problems diag.List
		errors.As(fault, &problems)
		problems = slices.DeleteFunc(problems, func(p diag.Problem) bool {
			return !slices.ContainsFunc(s.Overrides, func(o yamldoc.Override) bool { return o.Pos.File == p.Pos.File })
		})
		if len(loaded) == 0 && len(problems) > 0 {
			return problems
		}
	}
	return nil
}

// Serve runs until ctx ends.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	s.current = &snapshot{replaced: make(chan struct{})}
	group, ctx := errgroup.WithContext(ctx)
	server := &http.Server{Handler: s.handler(), ReadHeaderTimeout: 10 * time.Second}
	group.Go(func() error { return s.watch(ctx) })
	group.Go(func() error {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			return err
		}
		return nil
	})
	group.Go(func() error {
		<-ctx.Done()
		return server.Close()
	})
	return group.Wait()
}

func (s *Server) snapshot() *snapshot {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.current
}

// refresh renders the scenarios whose inputs have changed, and shows the result.
// After a change in a watched folder it tries every faulty one again.
func (s *Server) refresh(ctx context.Context, stirred bool) *snapshot {
	previous := s.snapshot()
	// The clock makes versions differ across restarts, so a page left open notices.
	next := &snapshot{Version: max(time.Now().UnixMilli(), previous.Version+1), replaced: make(chan struct{})}
	paths, faults := scenario.Find(s.Paths)
	for _, fault := range faults {
		next.Faults = append(next.Faults, fault.Error())
	}
	changed := previous.Version == 0 || !slices.Equal(next.Faults, previous.Faults) || len(paths) != len(previous.Scenarios)
	for _, path := range paths {
		view := shown{Path: path, Name: scenario.NameOf(path), inputs: []string{path}}
		if i := slices.IndexFunc(s.known, func(old shown) bool { return old.Path == path }); i >= 0 {
			view = s.known[i]
		}
		if view.stamp != stampOf(view.inputs) || view.unloaded || stirred && view.Errors != nil {
			before := view
			s.render(ctx, &view, next.Version)
			changed = changed || view.Version != before.Version || !slices.Equal(view.Errors, before.Errors)
		}
		next.Scenarios = append(next.Scenarios, view)
	}
	if s.known = next.Scenarios; !changed {
		return next
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.current = next
	close(previous.replaced)
	return next
}

// render updates a view, keeping its last good figures if the scenario is faulty.
func (s *Server) render(ctx context.Context, view *shown, version int64) {
	view.stamp = stampOf(view.inputs)
	loaded, err := scenario.Load(view.Path, s.Overrides)
	var job *run.Job
	var outcome *run.Outcome
	var files output.Memory
	if view.unloaded = err != nil; err == nil {
		// Stamps precede reading, so a save during a render earns another.
		if !slices.Equal(view.inputs, loaded.Inputs) {
			view.inputs, view.stamp = loaded.Inputs, view.stamp[:strings.IndexByte(view.stamp, '\n')+1]+stampOf(loaded.Inputs[1:])
		}
		job, err = run.Prepare(ctx, loaded, run.Options{Formats: []run.Format{run.SVG}, Jobs: s.Jobs})
	}
	if err == nil {
		outcome, err = job.Produce(ctx, &files)
	}
	if err != nil {
		view.Errors = strings.Split(err.Error(), "\n")
		return
	}
	view.Title, view.Version, view.files = markup.Plain(loaded.Title), version, files.Files
	view.Errors, view.Warnings, view.Figures = nil, nil, nil
	for _, attention := range outcome.Attention() {
		view.Warnings = append(view.Warnings, attention.Message)
	}
	for _, warning := range outcome.Warnings {
		view.Warnings = append(view.Warnings, warning.String())
	}
	for _, result := range outcome.Figures {
		for _, theme := range result.Spec.Themes {
			view.Figures = append(view.Figures, shownFigure{result.Spec.FileName(theme) + ".svg", result.Chart.Alt, markup.Plain(result.Caption)})
		}
	}
}

// folders lists where a change could matter.
func (s *Server) folders(current *snapshot) []string {
	folders := slices.Clone(s.Paths)
	for _, view := range current.Scenarios {
		for _, input := range view.inputs {
			folders = append(folders, filepath.Dir(input))
			if target, err := filepath.EvalSymlinks(input); err == nil {
				folders = append(folders, filepath.Dir(target))
			}
		}
	}
	return folders
}
