package formats

import (
	"context"

	"github.com/dualgap/dualgap/formats/internal/content"
	"github.com/dualgap/dualgap/formats/internal/mip"
	"github.com/dualgap/dualgap/formats/internal/recognise"
)

// readModel reads the instance that an LP or MPS model states.
func readModel(ctx context.Context, in *input) ([]*content.Part, error) {
	program, err := mip.Read(ctx, in.reader, in.file)
	if err != nil {
		return nil, modelError{err}
	}
	doc, err := recognise.Model(ctx, in.reader, in.file.Name, program)
	if err != nil {
		return nil, modelError{err}
	}
	return []*content.Part{{Where: in.file.Name, Instance: doc}}, nil
}

// modelError is for a model that gives no instance. It keeps its cause's message, and also
// counts as [ErrUnknownFormat], so that an audit skips a model of another problem.
type modelError struct{ cause error }

func (e modelError) Error() string   { return e.cause.Error() }
func (e modelError) Unwrap() []error { return []error{e.cause, ErrUnknownFormat} }
