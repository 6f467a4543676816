//go:build linux

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"text/tabwriter"
	"time"
)

// contender is a command that works in a folder, which is emptied for each run.
type contender struct {
	name    string
	command []string
	work    string
	scratch string // within work
	stdin   string // a file, or empty for none
	stdout  string // a file, or empty to discard
	runs    []measurement
}

type measurement struct{ seconds, busy, residentBytes, scratchBytes, outputBytes float64 }

// Adding up thousands of scratch files takes a core from the contender, so the looks are spaced by what they cost.
const (
	leastPause  = 200 * time.Millisecond
	pauseFactor = 50
)

func (c *contender) measure(ctx context.Context) (m measurement, err error) {
	if err := os.MkdirAll(filepath.Join(c.work, "scratch"), 0o700); err != nil {
		return m, err
	}
	defer os.RemoveAll(c.work)
	var messages bytes.Buffer
	cmd := exec.CommandContext(ctx, c.command[0], c.command[1:]...)
	cmd.Stderr = &messages
	if c.stdout != "" {
		file, err := os.Create(c.stdout)
		if err != nil {
			return m, err
		}
		defer file.Close()
		cmd.Stdout = file
	}
	if c.stdin != "" {
		file, err := os.Open(c.stdin)
		if err != nil {
			return m, err
		}
		defer file.Close()
		cmd.Stdin = file
	}
	syscall.Sync() // so that no run pays for the one before

	started, ended := time.Now(), make(chan error)
	if err := cmd.Start(); err != nil {
		return m, err
	}
	go func() { ended <- cmd.Wait() }()
	for pause, running := leastPause, true; running; {
		select {
		case <-time.After(pause):
			looking := time.Now()
			m.scratchBytes = max(m.scratchBytes, folderBytes(c.scratch)+unlinkedBytes(cmd.Process.Pid, c.scratch))
			pause = max(leastPause, pauseFactor*time.Since(looking))
		case err = <-ended:
			running = false
		}
	}
	m.seconds = time.Since(started).Seconds()
	if err != nil {
		return m, fmt.Errorf("%s: %w\n%s", c.name, err, messages.Bytes())
	}
	cpuTime := cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	m.busy = cpuTime.Seconds() / m.seconds / float64(runtime.NumCPU())
	m.residentBytes = float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss << 10)
	m.outputBytes = folderBytes(c.work) - folderBytes(c.scratch)
	c.runs = append(c.runs, m)
	return m, nil
}

// allocated counts what a file takes on the disk: lmplz punches holes in its files as it reads them.
func allocated(path string) float64 {
	var stat syscall.Stat_t
	if syscall.Stat(path, &stat) != nil || stat.Mode&syscall.S_IFMT != syscall.S_IFREG {
		return 0
	}
	return float64(stat.Blocks * 512)
}

func folderBytes(dir string) (total float64) {
	_ = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, _ error) error { // files come and go
		total += allocated(path)
		return nil
	})
	return total
}

// unlinkedBytes counts the files that a process holds open in dir but has deleted, as lmplz does.
func unlinkedBytes(pid int, dir string) (total float64) {
	links, _ := filepath.Glob(fmt.Sprintf("/proc/%d/fd/*", pid))
	seen := map[string]bool{}
	for _, link := range links {
		target, _ := os.Readlink(link)
		if strings.HasPrefix(target, dir) && strings.HasSuffix(target, " (deleted)") && !seen[target] {
			seen[target] = true
			total += allocated(link)
		}
	}
	return total
}

func (c *contender) median() measurement {
	of := func(field func(measurement) float64) float64 {
		var values []float64
		for _, m := range c.runs {
			values = append(values, field(m))
		}
		slices.Sort(values)
		return (values[len(values)/2] + values[(len(values)-1)/2]) / 2
	}
	return measurement{
		of(func(m measurement) float64 { return m.seconds }),
		of(func(m measurement) float64 { return m.busy }),
		of(func(m measurement) float64 { return m.residentBytes }),
		of(func(m measurement) float64 { return m.scratchBytes }),
		of(func(m measurement) float64 { return m.outputBytes }),
	}
}

// measureFloor times reading the text and writing so many bytes, with nothing in between.
func measureFloor(text, output string, size int64) (time.Duration, error) {
	syscall.Sync()
	started, block := time.Now(), make([]byte, 1<<20)
	in, err := os.Open(text)
	if err != nil {
		return 0, err
	}
	defer in.Close()
	if _, err := io.Copy(io.Discard, in); err != nil {
		return 0, err
	}
	out, err := os.Create(output)
	for ; size > 0 && err == nil; size -= int64(len(block)) {
		_, err = out.Write(block)
	}
	return time.Since(started), errors.Join(err, out.Close())
}

func report(contenders []*contender) error {
	const mebibyte = 1 << 20
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprint(w, "\tseconds\tcores busy\tmemory MiB\tscratch MiB\toutput MiB\t\n")
	for _, c := range contenders {
		m := c.median()
		fmt.Fprintf(w, "%s\t%.2f\t%.0f%%\t%.0f\t%.0f\t%.0f\t\n", c.name, m.seconds, 100*m.busy,
			m.residentBytes/mebibyte, m.scratchBytes/mebibyte, m.outputBytes/mebibyte)
	}
	return w.Flush()
}

func printRatio(a, b *contender) {
	fmt.Printf("%s takes %.2f times as long as %s.\n", a.name, a.median().seconds/b.median().seconds, b.name)
}
