// Command replay simulates a cluster. It deals the tasks of a trace onto a number of cores, with a barrier
// after each step, and compares the time with that of one core running another trace.
//
//	GOMAXPROCS=1 wasl build ... --trace one.json
//	GOMAXPROCS=1 wasl build ... --trace many.json --slots 256
//	go run ./benchmarks/replay -cores 256 -against one.json many.json
//
// A task takes as long as it did in the trace. Nothing is added for scheduling or for the network.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"text/tabwriter"
	"time"
)

func main() {
	log.SetFlags(0)
	cores := flag.Int("cores", 1, "number of cores to simulate")
	against := flag.String("against", "", "trace `file` of the ordinary plan (default: the same trace)")
	flag.Parse()
	if flag.NArg() != 1 || *cores < 1 {
		log.Fatal("usage: replay -cores N [-against TRACE] TRACE")
	}
	steps, err := readSteps(flag.Arg(0))
	if err != nil {
		log.Fatal(err)
	}
	ordinary, err := readSteps(cmp.Or(*against, flag.Arg(0)))
	if err != nil {
		log.Fatal(err)
	}
	if err := report(os.Stdout, steps, ordinary, *cores); err != nil {
		log.Fatal(err)
	}
}

func report(out io.Writer, steps, ordinary []step, cores int) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "step\ttasks\trequests\ton 1 core\ton %d\n", cores)
	var all step
	for _, s := range steps {
		fmt.Fprintf(w, "%s\t%d\t%d\t%s\t%s\n", s.name, len(s.tasks), s.requests, seconds(s.on(1)), seconds(s.on(cores)))
		all.tasks, all.requests = append(all.tasks, s.tasks...), all.requests+s.requests
	}
	replayed, alone := replay(steps, cores), replay(ordinary, 1)
	fmt.Fprintf(w, "all\t%d\t%d\t%s\t%s\n", len(all.tasks), all.requests, seconds(all.on(1)), seconds(replayed))
	fmt.Fprintf(w, "\nOne core takes %s for the ordinary plan: %.1f times as long.\n",
		seconds(alone), float64(alone)/float64(replayed))
	return w.Flush()
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.3f s", d.Seconds()) }
