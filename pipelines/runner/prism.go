package runner

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"sync"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
)

func runPrism(ctx context.Context, o Options, p *beam.Pipeline, record *jobRecord) (Counters, error) {
	endpoint := o.Flags["endpoint"]
	if endpoint == "" {
		var err error
		if endpoint, err = ownPrism(); err != nil {
			return nil, err
		}
	}
	return runOnJobServer(ctx, o, endpoint, p, record, nil)
}

// ownPrism starts prism in this process, for as long as the process lives, and
// returns its endpoint.
var ownPrism = sync.OnceValues(func() (string, error) {
	probe, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		return "", err
	}
	endpoint, port := probe.Addr().String(), probe.Addr().(*net.TCPAddr).Port
	if err := probe.Close(); err != nil {
		return "", err
	}
	if _, err := prism.CreateJobServer(context.Background(), prism.Options{Port: port}); err != nil {
		return "", fmt.Errorf("starting prism: %w", err)
	}
	who := "anyone who can reach this machine"
	if confineToLoopback(port) {
		who = "any user of this machine"
	}
	slog.Warn(fmt.Sprintf("prism listens on port %d without authentication: until Wasl ends, "+
		"%s can start programs as you. The direct runner opens no port", port, who))
	return endpoint, nil
})
