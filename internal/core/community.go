package core

type communityServices struct{}

func (s *Services) wireCommunity() {}
