// Package gcsemulator stands in for Google Cloud in tests, on loopback.
package gcsemulator

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"debug/elf"
	"encoding/binary"
	"encoding/json"
	"encoding/pem"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/fsouza/fake-gcs-server/fakestorage"
)

// Bucket is the path of the bucket that every emulator starts with.
const Bucket = "gs://corpus"

// Secret is part of the throwaway credentials, for tests to look for where it must not be.
const Secret = "throwaway-secret"

// pageSize is small, so that any listing has several pages.
const pageSize = "7"

// Emulator is fake-gcs-server behind a front that can misbehave.
type Emulator struct {
	*fakestorage.Server
	// Requests counts all that reached the emulator.
	Requests  atomic.Int64
	intercept atomic.Pointer[Interceptor]
}

// An Interceptor answers a request in the service's place, or passes it on.
type Interceptor func(w http.ResponseWriter, r *http.Request, service http.Handler)

// Intercept has every later request go through f; nil ends that.
func (e *Emulator) Intercept(f Interceptor) { e.intercept.Store(&f) }

// Start points the storage endpoint, the metadata server and the default
// credentials of this process and its children at loopback until the test ends.
func Start(t *testing.T) *Emulator {
	t.Helper()
	front := httptest.NewUnstartedServer(nil)
	host := front.Listener.Addr().String()
	service, err := fakestorage.NewServerWithOptions(fakestorage.Options{
		NoListener: true, PublicHost: host, ExternalURL: "http://" + host,
	})
	if err != nil {
		t.Fatal(err)
	}
	service.CreateBucketWithOpts(fakestorage.CreateBucketOpts{Name: strings.TrimPrefix(Bucket, "gs://")})
	e := &Emulator{Server: service}
	front.Config.Handler = http.HandlerFunc(e.serve)
	front.Start()
	t.Cleanup(front.Close)
	t.Setenv("STORAGE_EMULATOR_HOST", front.URL)
	t.Setenv("GCE_METADATA_HOST", host)
	t.Setenv("GOOGLE_APPLICATION_CREDENTIALS", writeCredentials(t, front.URL+"/token"))
	return e
}

// DemandCredentials has the store treat the emulator as the real service, to
// which a client must send credentials.
func (e *Emulator) DemandCredentials(t *testing.T) {
	t.Helper()
	t.Setenv("WASL_GCS_ENDPOINT", os.Getenv("STORAGE_EMULATOR_HOST")+"/storage/v1/")
	t.Setenv("STORAGE_EMULATOR_HOST", "")
}

func (e *Emulator) serve(w http.ResponseWriter, r *http.Request) {
	e.Requests.Add(1)
	if r.URL.Path == "/token" {
		w.Header().Set("Content-Type", "application/json")
		_, _ = io.WriteString(w, `{"access_token": "`+Secret+`", "token_type": "Bearer", "expires_in": 3600}`)
		return
	}
	query := r.URL.Query()
	if r.Method == http.MethodGet && strings.HasSuffix(r.URL.Path, "/o") && !query.Has("maxResults") {
		query.Set("maxResults", pageSize)
		r.URL.RawQuery = query.Encode()
	}
	if intercept := e.intercept.Load(); intercept != nil && *intercept != nil {
		(*intercept)(w, r, e.HTTPHandler())
		return
	}
	e.HTTPHandler().ServeHTTP(w, r)
}

// writeCredentials makes the key file of a service account that exists nowhere.
func writeCredentials(t *testing.T, tokenURL string) string {
	t.Helper()
	key, err := rsa.GenerateKey(rand.Reader, 1024)
	if err != nil {
		t.Fatal(err)
	}
	data, err := json.Marshal(map[string]string{
		"type":           "service_account",
		"client_email":   "nobody@example.invalid",
		"private_key_id": Secret,
		"private_key": string(pem.EncodeToMemory(&pem.Block{
			Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(key),
		})),
		"token_uri": tokenURL,
	})
	if err != nil {
		t.Fatal(err)
	}
	return writeFile(t, "key.json", data)
}

// Worker returns a file that passes for a static Linux program on any system.
func Worker(t *testing.T) string {
	t.Helper()
	header := elf.Header64{Type: uint16(elf.ET_EXEC), Machine: uint16(elf.EM_X86_64), Version: 1}
	copy(header.Ident[:], elf.ELFMAG+"\x02\x01\x01")
	program, _ := binary.Append(nil, binary.LittleEndian, header)
	return writeFile(t, "worker", program)
}

func writeFile(t *testing.T, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
