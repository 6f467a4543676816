package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"runtime"
	"strings"
	"sync"

	"github.com/spf13/pflag"

	"github.com/wasl-nlp/wasl/pipelines/runner"
)

// console is standard error. Log records, the lines that commands print there
// and progress all pass through it, to come out as text or as JSON.
type console struct {
	format         logFormat
	verbose, quiet bool

	mu       sync.Mutex
	out      io.Writer
	partial  []byte // a printed line that has not ended yet
	progress progressDisplay
}

func newConsole(out io.Writer) *console { return &console{format: "text", out: out} }

func (c *console) addFlags(flags *pflag.FlagSet) {
	flags.Var(&c.format, "log-format", "how to write to standard error: text, or json for a record a line")
	flags.BoolVar(&c.verbose, "verbose", false, "also log counters and all that Beam says")
	flags.BoolVar(&c.quiet, "quiet", false, "log only warnings and errors")
}

type logFormat string

func (f *logFormat) String() string { return string(*f) }
func (f *logFormat) Type() string   { return "format" }

func (f *logFormat) Set(name string) error {
	if name != "text" && name != "json" {
		return errors.New("choose text or json")
	}
	*f = logFormat(name)
	return nil
}

func (c *console) level() slog.Level {
	switch {
	case c.verbose:
		return slog.LevelDebug
	case c.quiet:
		return slog.LevelWarn
	case c.format == "json":
		return runner.LevelDetail
	}
	return slog.LevelInfo
}

// Write logs each printed line, as a warning if it says that it is one.
func (c *console) Write(p []byte) (int, error) {
	c.mu.Lock()
	c.partial = append(c.partial, p...)
	end := bytes.LastIndexByte(c.partial, '\n') + 1
	lines := string(c.partial[:end])
	c.partial = c.partial[end:]
	c.mu.Unlock()

	logger := slog.New(c.handler())
	for line := range strings.Lines(lines) {
		line = strings.TrimSuffix(line, "\n")
		if warning, ok := strings.CutPrefix(strings.TrimPrefix(line, "wasl: "), "warning: "); ok {
			logger.Warn(warning)
		} else {
			logger.Info(line)
		}
	}
	return len(p), nil
}

func (c *console) handler() slog.Handler { return consoleHandler{console: c} }

type consoleHandler struct {
	*console
	attrs []slog.Attr
}

func (h consoleHandler) Enabled(_ context.Context, level slog.Level) bool { return level >= h.level() }
func (h consoleHandler) WithGroup(string) slog.Handler                    { return h }

func (h consoleHandler) WithAttrs(attrs []slog.Attr) slog.Handler {
	h.attrs = append(h.attrs[:len(h.attrs):len(h.attrs)], attrs...)
	return h
}

func (h consoleHandler) Handle(ctx context.Context, record slog.Record) error {
	if !h.verbose && !isOwn(record) {
		return nil
	}
	record.AddAttrs(h.attrs...)
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.format == "json" {
		if record.Level == runner.LevelDetail {
			record.Level = slog.LevelInfo
		}
		return slog.NewJSONHandler(h.out, nil).Handle(ctx, record)
	}
	h.progress.clear()
	_, err := fmt.Fprintln(h.out, asText(record, h.verbose))
	return err
}

// isOwn tells Wasl's records from those of prism and other libraries, which
// use the default logger too.
func isOwn(record slog.Record) bool {
	caller, _ := runtime.CallersFrames([]uintptr{record.PC}).Next()
	return strings.HasPrefix(caller.Function, "main.") || strings.HasPrefix(caller.Function, "github.com/wasl-nlp/wasl")
}

// asText leaves attributes to programs, unless asked: a message stands by itself.
func asText(record slog.Record, withAttrs bool) string {
	text := record.Message
	switch {
	case record.Level >= slog.LevelError:
		text = "wasl: " + text
	case record.Level >= slog.LevelWarn:
		text = "wasl: warning: " + text
	}
	if withAttrs {
		record.Attrs(func(attr slog.Attr) bool {
			text += " " + attr.String()
			return true
		})
	}
	return text
}
