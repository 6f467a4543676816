package store

import (
	"context"
	"net/http"
	"os"
	"strings"
	"sync"
	"time"

	"cloud.google.com/go/storage"
	"github.com/googleapis/gax-go/v2"
	"google.golang.org/api/option"
	jsonapi "google.golang.org/api/storage/v1"
	htransport "google.golang.org/api/transport/http"

	"github.com/wasl-nlp/wasl/internal/base/fault"
)

const (
	// endpointVariable names a private or regional endpoint. Unlike an emulator, it is sent credentials.
	endpointVariable = "WASL_GCS_ENDPOINT"
	emulatorVariable = "STORAGE_EMULATOR_HOST"

	credentialsRemedy = "run `gcloud auth application-default login`, " +
		"or set GOOGLE_APPLICATION_CREDENTIALS to a service account's key file"
)

const (
	// maxAttempts at a request, with pauses from newBackoff, outlast some two minutes of failure.
	maxAttempts  = 20
	longestPause = 20 * time.Second
	// retryDeadline lets a chunk of a large upload use all its attempts. By default it gets 32 seconds.
	retryDeadline = 2 * maxAttempts * longestPause
)

func newBackoff() gax.Backoff {
	return gax.Backoff{Initial: 50 * time.Millisecond, Max: longestPause, Multiplier: 2}
}

// address is where the environment sends the client.
type address struct{ endpoint, emulator string }

// url returns the root of the JSON API, or "" for Google's default.
func (a address) url() string {
	switch {
	case a.endpoint != "" || a.emulator == "":
		return a.endpoint
	case strings.Contains(a.emulator, "://"):
		scheme, rest, _ := strings.Cut(a.emulator, "://")
		host, _, _ := strings.Cut(rest, "/")
		return scheme + "://" + host + "/storage/v1/"
	}
	return "http://" + a.emulator + "/storage/v1/"
}

// client is Google's client and the HTTP client below it.
type client struct {
	*storage.Client
	http     *http.Client
	address  address
	batchURL string
}

// connection is made when the first gs:// path is used, so that a local run never looks for credentials.
var connection struct {
	sync.Mutex
	client *client
}

func cloudClient() (*client, error) {
	connection.Lock()
	defer connection.Unlock()
	wanted := address{os.Getenv(endpointVariable), os.Getenv(emulatorVariable)}
	if connection.client != nil && connection.client.address == wanted {
		return connection.client, nil
	}
	made, err := connect(context.Background(), wanted) // it outlives every caller's context
	if err != nil {
		return nil, fault.Unavailable.Errorf("no credentials for Cloud Storage: %s (%w)", credentialsRemedy, err)
	}
	connection.client = made
	return made, nil
}

func connect(ctx context.Context, to address) (*client, error) {
	authentication := option.WithScopes(storage.ScopeFullControl, "https://www.googleapis.com/auth/cloud-platform")
	if to.emulator != "" {
		authentication = option.WithoutAuthentication()
	}
	plain, _, err := htransport.NewClient(ctx, authentication)
	if err != nil {
		return nil, err
	}
	metered := &http.Client{Transport: meteredTransport{plain.Transport}}
	options := []option.ClientOption{option.WithHTTPClient(metered)}
	if endpoint := to.url(); endpoint != "" {
		options = append(options, option.WithEndpoint(endpoint))
	}
	service, err := storage.NewClient(ctx, options...)
	if err != nil {
		return nil, err
	}
	// By default the client repeats only requests with preconditions. All of ours may be repeated: a name is
	// only ever written with the same bytes, or under a precondition.
	service.SetRetry(
		storage.WithPolicy(storage.RetryAlways),
		storage.WithBackoff(newBackoff()),
		storage.WithMaxAttempts(maxAttempts),
	)
	api, err := jsonapi.NewService(ctx, options...) // it knows the default endpoint
	if err != nil {
		return nil, err
	}
	batchURL := strings.TrimSuffix(strings.TrimSuffix(api.BasePath, "/"), "/storage/v1") + "/batch/storage/v1"
	return &client{Client: service, http: metered, address: to, batchURL: batchURL}, nil
}
