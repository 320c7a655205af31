import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { FILE } from '../actions/file-actions';
import { sampleProgress } from '../audio/sample-feed';
import { Button, defineControls, Icon, Spinner } from '../controls';
import { tellHost } from '../host';
import { notice } from '../state/notice';
import { audioBlocked } from '../state/playback';
import { failure, staleReason } from '../state/song';

/** Most files open so quickly that a spinner would only flash. */
const SPINNER_AFTER_MS = 400;

export function Loading(): JSX.Element | null {
  const [isSlow, setSlow] = useState(false);
  useLayoutEffect(() => {
    const timer = window.setTimeout(() => {
      defineControls();
      setSlow(true);
    }, SPINNER_AFTER_MS);
    return () => window.clearTimeout(timer);
  }, []);
  if (!isSlow) return null;
  return (
    <div class="message" role="status">
      <Spinner label="Reading the file" />
      <p class="muted">Reading the file…</p>
    </div>
  );
}

export function Failure(): JSX.Element | null {
  if (!failure.value) return null;
  const { title, detail, songId } = failure.value;
  return (
    <div class="message failure" role="alert">
      <Icon name="warning" class="warning" />
      <h1>{title}</h1>
      <p>{detail}</p>
      {songId === undefined && (
        <div class="message-buttons">
          <Button
            look="primary"
            tooltip="Open this file as VS Code would without Bytescore"
            onClick={() => tellHost({ type: 'action', action: 'reopenInDefaultEditor' })}
          >
            Reopen in the default editor
          </Button>
          <Button
            look="secondary"
            tooltip="Read this file as a format of your choice"
            onClick={FILE.format.run}
          >
            Choose the format…
          </Button>
        </div>
      )}
    </div>
  );
}

/** For a fault of the page itself. */
export function Crash({ detail }: { detail: string }): JSX.Element {
  return (
    <div class="message failure" role="alert">
      <Icon name="error" class="error" />
      <h1>This view has stopped because of a fault in Bytescore</h1>
      <p>The file and any unsaved edits are safe. Save, then close the editor and open it again.</p>
      <p class="muted">{detail}</p>
    </div>
  );
}

/** Floats over the panes, so that nothing moves under the pointer when a message comes or goes. */
export function Banners(): JSX.Element {
  return (
    <div class="banners" role="status">
      {audioBlocked.value && (
        <div class="banner" data-severity="info">
          <Icon name="unmute" class="info" />
          <span>Click here to allow sound. It is held back until you have touched this editor.</span>
        </div>
      )}
      {sampleProgress.value !== undefined && (
        <div class="banner" data-severity="info">
          <Icon name="loading" class="info codicon-modifier-spin" />
          <span>
            Loading the SoundFont’s samples{' '}
            <span aria-hidden="true">({Math.floor(100 * sampleProgress.value)}%)</span>
          </span>
        </div>
      )}
      {staleReason.value && (
        <div class="banner stale" data-severity="warning">
          <Icon name="warning" class="warning" />
          <span>{staleReason.value}</span>
        </div>
      )}
      {notice.value && (
        <div class="banner notice" data-severity={notice.value.severity}>
          <Icon name={notice.value.severity} class={notice.value.severity} />
          <span>{notice.value.text}</span>
          <Button tooltip="Dismiss (Escape)" label="Dismiss" onClick={() => (notice.value = undefined)}>
            <Icon name="close" />
          </Button>
        </div>
      )}
    </div>
  );
}
