/* Records a run as an animation that browsers play: a GIF if the name ends in .gif, and otherwise an animated PNG. */
#ifndef FRONTENDS_OUTPUT_MOVIE_H
#define FRONTENDS_OUTPUT_MOVIE_H

#include <stdio.h>

#include "sim/panel.h"

typedef struct Movie Movie;

/* Before any traffic. The stream stays the caller's, who also checks it for write errors. */
Movie *movie_open(panelsim *panel, FILE *stream, const char *path, panelsim_view view, int degrees, Error *error);
/* Ends on the picture as of now, stops observing and frees the movie. NULL is allowed. */
bool movie_finish(Movie *movie, Error *error);
/* The same for a run that failed: writes nothing more. */
void movie_abandon(Movie *movie);

#endif
