package core

type interactionServices struct{}

func (s *Services) wireInteractions() {}
