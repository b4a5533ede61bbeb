import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';

const DEBIAN = '/usr/lib/postgresql';
const ofDebian = existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, 'bin')) : [];
const programs = [...ofDebian, ...process.env.PATH.split(':')].find((folder) => existsSync(join(folder, 'initdb')));

/** PGlite, which stands in where Postgres is missing, has one connection. */
export const hasServer = !!programs;
if (!hasServer && process.env.REQUIRE_POSTGRES) throw new Error('Postgres is not installed.');

const NOBODY = 65534;

function startServer(home) {
  // Postgres does not run as root.
  const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  if (user.uid) chownSync(home, NOBODY, NOBODY);
  const data = join(home, 'data');
  const run = (name, ...args) =>
    execFileSync(join(programs, name), ['-D', data, ...args], { ...user, cwd: home, stdio: 'ignore' });
  run('initdb', '--username=postgres', '--auth=trust', '--encoding=UTF8', '--no-sync');
  run('pg_ctl', '--wait', '-o', `-k ${home} -c listen_addresses='' -c fsync=off`, 'start');
  return async () => run('pg_ctl', '--mode=immediate', 'stop');
}

async function startPglite(home) {
  const db = await PGlite.create();
  const server = new PGLiteSocketServer({ db, path: join(home, '.s.PGSQL.5432'), maxConnections: 10 });
  await server.start();
  return () => server.stop().then(() => db.close());
}

/** Starts an empty database. `host` is the folder of its socket. */
export async function startPostgres() {
  const host = mkdtempSync(join(tmpdir(), 'postgres-'));
  const stop = await (hasServer ? startServer(host) : startPglite(host));
  return { host, stop: () => stop().then(() => rmSync(host, { recursive: true })) };
}
