package main

import (
	"io"
	"testing"
)

func benchmarkRender(b *testing.B, job, formats string) {
	b.ReportAllocs()
	args := []string{"render", "../../bench/jobs/" + job, "-o", b.TempDir(), "--format", formats, "--no-report"}
	for b.Loop() {
		if got := execute(args, nil, io.Discard, io.Discard); got != done {
			b.Fatalf("exit status %d", got)
		}
	}
}

func BenchmarkTextbook(b *testing.B) { benchmarkRender(b, "textbook.yaml", "png,svg,pdf") }

func BenchmarkMaps(b *testing.B) {
	for _, job := range []string{"grid", "strike-vol", "higher", "digital", "barrier", "expressions"} {
		b.Run(job, func(b *testing.B) { benchmarkRender(b, job+".yaml", "png") })
	}
}
