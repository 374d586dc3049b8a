package gateway

func (t *Table) peopleEvents() {}
