package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/greekplot/greekplot/internal/input/diag"
)

// A job is one piece of work that greekplot and its rivals each do.
type job struct {
	name, title string
	prepare     [][]string // commands that make the inputs
	ours        program
	rivals      []rival
	maxPeak     float64 // bytes; 0 for no target
	checks      []check
}

// A program is a command that writes its results into its working folder.
type program struct {
	name    string
	folder  string
	command []string
}

// A rival is a program to compare with, and the targets against it; 0 means none.
type rival struct {
	program
	minSpeedup             float64
	maxSlowdown, maxGrowth float64 // of time and of memory, when the rival does less work
}

const megabyte = 1e6

func jobNames() (names []string) {
	for _, j := range (setup{}).jobs() {
		names = append(names, j.name)
	}
	return names
}

func (s setup) jobs() []job {
	return []job{
		s.textbook(),
		s.maps("grid", "Six heat maps of 4 million points", "grid", 10),
		s.maps("strike-vol", "The same over strike and vol", "grid", 10),
		s.maps("higher", "Six maps of higher Greeks, of 1 million points", "higher", 10),
		s.maps("digital", "Six mixed measures of a Bachelier digital with dividends, over rate and time", "higher", 5),
		s.maps("barrier", "Six third derivatives of a barrier option with a rebate, over vol and spot", "higher", 5),
		s.maps("expressions", "Elasticities and expressions, over elapsed time and strike", "higher", 5),
		s.book(), s.bigBook(), s.american(), s.dividends(),
	}
}

func (s setup) jobsNamed(names []string) (jobs []job, err error) {
	for _, name := range names {
		i := slices.Index(jobNames(), name)
		if i < 0 {
			return nil, errors.New(diag.Unknown("job", name, jobNames()))
		}
		jobs = append(jobs, s.jobs()[i])
	}
	return jobs, nil
}

func (s setup) textbook() job {
	ours := s.render("textbook", s.file("jobs/textbook.yaml"), "png,svg,pdf", "--no-report")
	matplotlib := s.peer("textbook", "Matplotlib", s.python, s.file("peers/peer.py"), "textbook", ".")
	gnuplot := s.peer("textbook", "gnuplot", "gnuplot", s.file("peers/textbook.gp"))
	return job{
		name: "textbook", title: "Three six-panel figures as PNG, SVG and PDF", ours: ours,
		rivals: []rival{{program: matplotlib, minSpeedup: 30}, {program: gnuplot, minSpeedup: 4}},
		checks: pngChecks(filepath.Join(ours.folder, "textbook"), matplotlib.folder, "vs-spot.png", "vs-vol.png", "vs-time.png"),
	}
}

// maps sets one of the scenarios of heat maps beside a task of the peer's with as many points.
func (s setup) maps(name, title, task string, minSpeedup float64) job {
	ours := s.render(name, s.file("jobs/"+name+".yaml"), "png", "--no-report")
	numpy := s.peer(name, "NumPy and Matplotlib", s.python, s.file("peers/peer.py"), task, ".")
	j := job{name: name, title: title, ours: ours, rivals: []rival{{program: numpy, minSpeedup: minSpeedup}}, maxPeak: 300 * megabyte}
	if name == "grid" {
		j.checks = pngChecks(filepath.Join(ours.folder, name), numpy.folder, "maps.png")
	}
	return j
}

func (s setup) book() job {
	input := s.newBook("make_book.py", 100_000)
	ours := s.render("book", input.scenario(), "csv")
	pandas := s.peer("book", "pandas and NumPy", s.python, s.file("peers/peer.py"), "book", ".", input.folder)
	return job{
		name: "book", title: fmt.Sprintf("Risk report on %d European positions", input.positions),
		prepare: [][]string{input.command}, ours: ours,
		rivals: []rival{{program: pandas, minSpeedup: 10}}, maxPeak: 100 * megabyte,
		checks: bookChecks(filepath.Join(ours.folder, "book"), pandas.folder, 1e-9, 1e-9),
	}
}

func (s setup) bigBook() job {
	small, big := s.newBook("make_book.py", 100_000), s.newBook("make_book.py", 1_000_000)
	tenth := s.render("big-book/tenth", small.scenario(), "csv")
	tenth.name = fmt.Sprintf("greekplot on %d", small.positions)
	return job{
		name: "big-book", title: fmt.Sprintf("Risk report on %d European positions", big.positions),
		prepare: [][]string{small.command, big.command}, ours: s.render("big-book", big.scenario(), "csv"),
		rivals: []rival{{program: tenth, maxSlowdown: 11, maxGrowth: 10}},
	}
}

func (s setup) american() job {
	input := s.newBook("make_american.py", 5000)
	ours := s.render("american", input.scenario(), "csv")
	quantLib := s.peer("american", "QuantLib", s.python, s.file("peers/american.py"), ".", input.folder)
	return job{
		name: "american", title: fmt.Sprintf("Risk report on %d American positions, vols implied", input.positions),
		prepare: [][]string{input.command}, ours: ours,
		rivals: []rival{{program: quantLib, minSpeedup: 10}},
		// Both engines are approximations, and the peer's Greeks are differences,
		// which blur the jump in gamma at the exercise boundary.
		checks: bookChecks(filepath.Join(ours.folder, "book"), quantLib.folder, 1e-5, 1e-3),
	}
}

func (s setup) dividends() job {
	input := s.newBook("make_american.py", 5000)
	without := s.render("dividends/without", input.scenario(), "csv")
	without.name = "greekplot without them"
	return job{
		name: "dividends", title: fmt.Sprintf("Risk report on %d American positions with quarterly dividends", input.positions),
		prepare: [][]string{input.command}, ours: s.render("dividends", filepath.Join(input.folder, "dividends.yaml"), "csv"),
		rivals: []rival{{program: without, maxSlowdown: 5}},
	}
}

func (s setup) file(name string) string { return filepath.Join(s.root, "bench", name) }

func (s setup) render(job, scenario, formats string, flags ...string) program {
	command := append([]string{s.greekplot, "render", scenario, "-o", ".", "--quiet", "--format", formats}, flags...)
	return program{"greekplot", filepath.Join(s.scratch, job, "greekplot"), command}
}

func (s setup) peer(job, name string, command ...string) program {
	return program{name, filepath.Join(s.scratch, job, name), command}
}

// A generatedBook is a folder of inputs, and the command that fills it.
type generatedBook struct {
	positions int
	folder    string
	command   []string
}

func (s setup) newBook(generator string, fullSize int) generatedBook {
	positions := max(1, int(float64(fullSize)*s.scale))
	folder := filepath.Join(s.scratch, "inputs", fmt.Sprintf("%s-%d", generator, positions))
	return generatedBook{positions, folder, []string{s.python, s.file("jobs/" + generator), folder, strconv.Itoa(positions)}}
}

func (b generatedBook) scenario() string { return filepath.Join(b.folder, "book.yaml") }
