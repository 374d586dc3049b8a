package core

import "context"

type mediaServices struct{}

func (s *Services) wireMedia(context.Context) error { return nil }
