package core

type deliveryServices struct{}

func (s *Services) wireDelivery() {}
