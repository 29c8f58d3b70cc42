// Takes the result off the screen once its link has expired or been revoked.
setInterval(async () => {
  const answer = await fetch(`${location.pathname}/alive`).catch(() => null);
  if (answer?.status === 404) location.replace(location.pathname);
}, 5000);
