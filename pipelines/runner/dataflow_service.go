package runner

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/dataflow/dataflowlib"
	df "google.golang.org/api/dataflow/v1b3"
	"google.golang.org/api/googleapi"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/transforms/stage"
)

// dataflowService follows the jobs of one region. Beam's own wait cannot be interrupted,
// ends at the first failed request, and takes a cancelled job for a success.
type dataflowService struct {
	jobs            *df.ProjectsLocationsJobsService
	project, region string
}

func dialDataflow(ctx context.Context, r *jobRecord) (dataflowService, error) {
	service, err := dataflowlib.NewClient(context.WithoutCancel(ctx), r.Endpoint)
	if err != nil {
		return dataflowService{}, fault.Unavailable.Mark(err)
	}
	return dataflowService{service.Projects.Locations.Jobs, r.Project, r.Region}, nil
}

func (dataflowService) Close() error { return nil }

var pollInterval = 15 * time.Second

// pollFailures is how many polls in a row may fail.
const pollFailures = 20

func pause(ctx context.Context, duration time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(duration):
		return nil
	}
}

// get returns a job with its labels, and outlasts passing failures.
func (s dataflowService) get(ctx context.Context, id string) (*df.Job, error) {
	for failures := 1; ; failures++ {
		job, err := s.jobs.Get(s.project, s.region, id).View("JOB_VIEW_DESCRIPTION").Context(ctx).Do()
		if err == nil || isNotFound(err) || failures == pollFailures {
			return job, err
		}
		if err := pause(ctx, pollInterval); err != nil {
			return nil, err
		}
	}
}

func isNotFound(err error) bool {
	answer, isAnswer := errors.AsType[*googleapi.Error](err)
	return isAnswer && answer.Code == http.StatusNotFound
}

func stateOf(job *df.Job) (state string, final bool) {
	state = strings.ToLower(strings.TrimPrefix(job.CurrentState, "JOB_STATE_"))
	return state, slices.Contains([]string{"done", "failed", "cancelled", "drained", "updated"}, state)
}

// checkOwn is needed because Beam, when a running job has the same name, returns that one as if it were new.
func (s dataflowService) checkOwn(ctx context.Context, id string, r *jobRecord) error {
	job, err := s.get(ctx, id)
	if err != nil {
		return fault.Unavailable.Errorf("lost Dataflow after job %s was submitted: %w", r.Name, err)
	}
	if job.Labels[runLabel] != r.Run {
		return fault.Busy.Errorf("another job named %s is running (%s): wait for it to end, "+
			"or choose another --job_name",
			r.Name, id)
	}
	return nil
}

// await returns when a job has ended, with nil only if it succeeded. It cancels the job if ctx ends first.
func (s dataflowService) await(ctx context.Context, id string) error {
	for ctx.Err() == nil {
		job, err := s.get(ctx, id)
		if ctx.Err() != nil {
			break
		}
		if err != nil {
			return fault.Unavailable.Errorf("lost Dataflow while job %s was running: %w", id, err)
		}
		switch state, final := stateOf(job); {
		case state == "done":
			return nil
		case final:
			return errors.Join(fmt.Errorf("job %s did not finish: it is %s", id, state), s.errors(ctx, id))
		}
		_ = pause(ctx, pollInterval) // the loop ends with ctx
	}
	lastWord, stop := context.WithTimeout(context.WithoutCancel(ctx), answerTimeout)
	defer stop()
	warnIfLeftRunning(ctx, id, s.cancel(lastWord, id))
	return ctx.Err()
}

func (s dataflowService) cancel(ctx context.Context, id string) error {
	_, err := s.jobs.Update(s.project, s.region, id, &df.Job{RequestedState: "JOB_STATE_CANCELLED"}).Context(ctx).Do()
	return err
}

// find trusts a recorded id, since Dataflow never gives one twice.
func (s dataflowService) find(ctx context.Context, r *jobRecord) (id string, running bool, err error) {
	candidates := []string{r.ID}
	if r.ID == "" {
		if candidates, err = s.runningAs(ctx, r.Name); err != nil {
			return "", false, err
		}
	}
	for _, id := range candidates {
		switch job, err := s.get(ctx, id); {
		case isNotFound(err): // jobs are kept for 30 days
		case err != nil:
			return "", false, err
		case id == r.ID || job.Labels[runLabel] == r.Run:
			_, final := stateOf(job)
			return id, !final, nil
		}
	}
	return "", false, nil
}

func (s dataflowService) runningAs(ctx context.Context, name string) (ids []string, _ error) {
	err := s.jobs.List(s.project, s.region).Filter("ACTIVE").Pages(ctx, func(page *df.ListJobsResponse) error {
		for _, job := range page.Jobs {
			if job.Name == name {
				ids = append(ids, job.Id)
			}
		}
		return nil
	})
	return ids, err
}

// errors returns the job's error messages, among which is that of a failed task.
func (s dataflowService) errors(ctx context.Context, id string) error {
	page, err := s.jobs.Messages.List(s.project, s.region, id).MinimumImportance("JOB_MESSAGE_ERROR").Context(ctx).Do()
	if err != nil {
		return err
	}
	for _, message := range page.JobMessages {
		err = errors.Join(err, errors.New(message.MessageText))
	}
	return err
}

func (s dataflowService) counters(ctx context.Context, id string) Counters {
	answer, err := s.jobs.GetMetrics(s.project, s.region, id).Context(ctx).Do()
	if err != nil {
		return withoutCounters(ctx, id, err)
	}
	totals := Counters{}
	for _, update := range answer.Metrics {
		value, isCounter := update.Scalar.(float64)
		if !isCounter || update.Name == nil {
			continue
		}
		about := update.Name.Context
		if strings.HasPrefix(about["namespace"], stage.Namespace) && about["tentative"] != "true" {
			totals[update.Name.Name] += int64(value)
		}
	}
	return totals
}
