import { render } from 'preact';
import { App } from './app.tsx';
import { Editor } from './model/editor.ts';
import { SocketConnection } from './socket-connection.ts';

render(<App editor={new Editor(new SocketConnection())} />, document.body);
