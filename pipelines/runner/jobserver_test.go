package runner

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"testing"

	jobpb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/jobmanagement_v1"
	"google.golang.org/grpc"
)

// stuckServer has one job, which never succeeds.
type stuckServer struct {
	jobpb.UnimplementedJobServiceServer
	whenWatched func(jobpb.JobService_GetMessageStreamServer) error
	cancelled   atomic.Bool
}

func (s *stuckServer) GetMessageStream(
	_ *jobpb.JobMessagesRequest, stream jobpb.JobService_GetMessageStreamServer,
) error {
	return s.whenWatched(stream)
}

func (*stuckServer) GetState(context.Context, *jobpb.GetJobStateRequest) (*jobpb.JobStateEvent, error) {
	return &jobpb.JobStateEvent{State: jobpb.JobState_CANCELLED}, nil
}

func (s *stuckServer) Cancel(context.Context, *jobpb.CancelJobRequest) (*jobpb.CancelJobResponse, error) {
	s.cancelled.Store(true)
	return &jobpb.CancelJobResponse{}, nil
}

func (s *stuckServer) dial(t *testing.T) jobServer {
	t.Helper()
	listener, service := listen(t), grpc.NewServer()
	jobpb.RegisterJobServiceServer(service, s)
	go service.Serve(listener) //nolint:errcheck // it ends with its listener
	client, err := dialJobServer(listener.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { client.Close() })
	return client
}

func TestAJobCancelledBySomebodyElseIsAFailure(t *testing.T) {
	server := &stuckServer{whenWatched: func(stream jobpb.JobService_GetMessageStreamServer) error {
		state := &jobpb.JobStateEvent{State: jobpb.JobState_CANCELLED}
		return stream.Send(&jobpb.JobMessagesResponse{
			Response: &jobpb.JobMessagesResponse_StateResponse{StateResponse: state},
		})
	}}
	err := server.dial(t).await(t.Context(), "job")
	if err == nil || !strings.Contains(err.Error(), "it is cancelled") {
		t.Errorf("got %v", err)
	}
}

func TestAnInterruptCancelsTheJob(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	server := &stuckServer{whenWatched: func(stream jobpb.JobService_GetMessageStreamServer) error {
		interrupt()
		<-stream.Context().Done()
		return nil
	}}
	if err := server.dial(t).await(ctx, "job"); !errors.Is(err, context.Canceled) || !server.cancelled.Load() {
		t.Errorf("got %v; the job was cancelled: %v", err, server.cancelled.Load())
	}
}

func TestAJobServerNeedNotServeCounters(t *testing.T) {
	if got := new(stuckServer).dial(t).counters(t.Context(), "job", nil); got == nil || len(got) > 0 {
		t.Errorf("got %#v", got)
	}
}
