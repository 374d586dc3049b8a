package core

type channelServices struct{}

func (s *Services) wireChannels() {}
