// Wasl turns raw Arabic corpora into segmented text, detokenization tables and
// n-gram models, and segmented text back into Arabic.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/signal"
	"syscall"

	"github.com/wasl-nlp/wasl/pipelines/runner"
)

func main() {
	runner.ServeIfWorker()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// run carries out a command line and returns its exit code.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root, messages := newRootCommand(), newConsole(stderr)
	messages.addFlags(root.PersistentFlags())
	slog.SetDefault(slog.New(messages.handler()))
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(messages)

	err := execute(runner.WithProgress(ctx, messages.showProgress), root)
	if dryRun, ok := errors.AsType[*runner.DryRun](err); ok {
		_, err = fmt.Fprintln(stdout, dryRun.Job)
	}
	if err == nil {
		return exitOK
	}
	code := exitCode(ctx, err)
	if code == exitInterrupted {
		err = errors.New("interrupted")
	}
	slog.Error(err.Error(), "exit", code)
	return code
}
