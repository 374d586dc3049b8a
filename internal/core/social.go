package core

type socialServices struct{}

func (s *Services) wireSocial() {}
