int execution;
