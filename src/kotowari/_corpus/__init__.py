"""What trainers share: the job, the vocabulary and what is counted from a tagged corpus."""
