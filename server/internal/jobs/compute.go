package jobs

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/gatemap/gatemap/internal/pipeline"
	"github.com/gatemap/gatemap/server/internal/isolate"
	"github.com/gatemap/gatemap/server/internal/store"
)

// Jobs on a graph within both sizes run in the server's process. Even all its
// pairs take little memory, and starting a child would take longer than the job.
const tinyVertices, tinyEdges = 1500, 20_000

func (j *job) isolated() bool {
	return len(j.Command) > 0 && (j.Vertices > tinyVertices || j.Edges > tinyEdges)
}

var errFault = &Failure{"this job ran into a fault in gatemap itself; the server's log has the details"}

// compute returns the task's output. An error of the task itself is a [Failure].
func (j *job) compute(ctx context.Context) ([]byte, error) {
	var inputs [][]byte
	for _, key := range recipeOf(j.Task).Inputs {
		input, err := j.store.Output(ctx, j.GraphID, key)
		if errors.Is(err, store.ErrNotFound) {
			return nil, store.ErrInputEvicted
		} else if err != nil {
			return nil, err
		}
		inputs = append(inputs, input)
	}
	if j.isolated() {
		return j.computeInChild(ctx, inputs)
	}
	return j.computeHere(ctx, inputs)
}

func (j *job) computeHere(ctx context.Context, inputs [][]byte) (output []byte, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			j.Logger.Error("job panicked", "kind", j.Task.Kind, "panic", fmt.Sprint(cause), "stack", string(debug.Stack()))
			err = errFault
		}
	}()
	g, err := j.store.Graph(ctx, j.GraphID)
	if err != nil {
		return nil, err
	}
	output, err = j.run(ctx, g, j.Task, inputs, pipeline.Env{
		MemoryBudget: j.Memory.engineBudget(j.Limits.JobMemory),
		MaxEpsilon:   j.Limits.Epsilon,
		Progress:     j.setProgress,
		Frame:        j.setFrame,
	})
	switch {
	case err == nil:
		return output, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	}
	return nil, &Failure{err.Error()}
}

func (j *job) computeInChild(ctx context.Context, inputs [][]byte) ([]byte, error) {
	encoded, err := j.store.EncodedGraph(ctx, j.GraphID)
	if err != nil {
		return nil, err
	}
	budget := j.Memory.engineBudget(j.Limits.JobMemory)
	output, err := isolate.Run(ctx, j.Command, &isolate.Request{
		Graph: encoded, Task: j.Task, Inputs: inputs, MemoryBudget: budget, MaxEpsilon: j.Limits.Epsilon,
		SoftLimit: min(budget+2*estimateMemory(j.size()), j.Memory.oneJob()/8*7),
	}, isolate.Hooks{
		Started:  func(setPaused func(bool)) { j.scheduler.attach(j.seat, setPaused) },
		Progress: j.setProgress,
		Frame:    func(frame []float32) { j.setFrame(frame) },
		Memory:   func(bytes int64) { j.scheduler.setHeld(j.seat, bytes) },
	})
	j.scheduler.setHeld(j.seat, 0)
	_, failed := errors.AsType[isolate.TaskError](err)
	switch {
	case err == nil, ctx.Err() != nil:
		return output, err
	case failed:
		return nil, &Failure{err.Error()}
	case errors.Is(err, isolate.ErrOutOfMemory):
		return nil, j.Memory.exhausted()
	}
	j.Logger.Error("job crashed", "kind", j.Task.Kind, "error", err)
	return nil, errFault
}

// recipeOf tells the store what it needs to know to evict a task's output.
func recipeOf(task pipeline.Task) (recipe store.Recipe) {
	for _, need := range task.Needs() {
		recipe.Inputs = append(recipe.Inputs, need.Key())
	}
	switch task.Kind {
	case pipeline.Gates:
		recipe.Derived = task.Stretch > 1 // thinning stored links has one answer
	case pipeline.Verification, pipeline.Distributions, pipeline.Curve:
		recipe.Derived = true // no picture depends on these
	}
	return recipe
}
