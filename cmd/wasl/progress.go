package main

import (
	"fmt"
	"io"
	"log/slog"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/wasl-nlp/wasl/pipelines/runner"
)

// progressDisplay is a bar on a terminal, and elsewhere a line now and then.
type progressDisplay struct {
	bar    *progressbar.ProgressBar
	logged time.Duration
}

func (c *console) showProgress(p runner.Progress) {
	if c.quiet {
		return
	}
	c.mu.Lock()
	due := false
	switch width, onTerminal := terminalWidth(c.out); {
	case p.Ended:
		c.progress.clear()
		c.progress = progressDisplay{}
	case onTerminal && c.format == "text":
		c.progress.draw(c.out, width, p)
	default:
		due = c.progress.lineIsDue(p.Elapsed)
	}
	c.mu.Unlock()
	if due {
		slog.New(c.handler()).Info(describeProgress(p), "stage", p.Stage, "number", p.Number, "stages", p.Stages,
			"done", p.Done, "total", p.Total,
			"elapsed_seconds", int(p.Elapsed.Seconds()), "left_seconds", int(p.Left.Seconds()))
	}
}

func terminalWidth(out io.Writer) (width int, ok bool) {
	file, isFile := out.(*os.File)
	if !isFile || os.Getenv("TERM") == "dumb" {
		return 0, false
	}
	width, _, err := term.GetSize(int(file.Fd()))
	return width, err == nil && width > 0
}

// lineIsDue spaces lines out from 5 seconds to a minute, so that a night's log stays short.
func (d *progressDisplay) lineIsDue(elapsed time.Duration) bool {
	if elapsed-d.logged < min(max(elapsed/10, 5*time.Second), time.Minute) {
		return false
	}
	d.logged = elapsed
	return true
}

func (d *progressDisplay) draw(out io.Writer, width int, p runner.Progress) {
	const steps, barWidth, margin = 1000, 12, 10
	if d.bar == nil {
		d.bar = progressbar.NewOptions(steps+1, // never full, since a full bar stops drawing
			progressbar.OptionSetWriter(out),
			progressbar.OptionSetWidth(barWidth),
			progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(false),
			progressbar.OptionShowDescriptionAtLineEnd())
	}
	_ = d.bar.Set((steps*max(p.Number-1, 0) + steps*p.Done/max(p.Total, 1)) / max(p.Stages, 1))
	// a line that wraps cannot be redrawn
	d.bar.Describe(fmt.Sprintf("%.*s", max(width-barWidth-margin, 0), describeProgress(p)))
}

func (d *progressDisplay) clear() {
	if d.bar != nil {
		_ = d.bar.Clear()
	}
}

func describeProgress(p runner.Progress) string {
	text := p.Elapsed.Round(time.Second).String()
	if p.Stage == "" {
		return text + ", running"
	}
	text += fmt.Sprintf(", stage %d/%d: %s", p.Number, p.Stages, p.Stage)
	if p.Total > 1 {
		text += fmt.Sprintf(", %d/%d", p.Done, p.Total)
	}
	if left := p.Left.Round(time.Second); left > 0 {
		text += fmt.Sprintf(", %v left", left)
	}
	return text
}
