package affine

// Mates returns how many searches help this one.
func (s *Search) Mates() int { return len(s.mates) }
