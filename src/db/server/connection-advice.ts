import { GeosummlyError, messageOf } from '../../errors.js';
import { serverName } from './server-url.js';

/** What to do about a failure, by its code and message. The first that matches counts. */
const ADVICE: readonly (readonly [symptom: RegExp, advice: string])[] = [
  [
    /SELF_SIGNED|UNABLE_TO_VERIFY_LEAF|UNABLE_TO_GET_ISSUER/,
    "Its certificate is not from an authority that Node trusts. Get the authority's certificate from whoever runs the " +
      'server, and add sslrootcert=/path/to/it.crt to DATABASE_URL.',
  ],
  [
    /ERR_TLS_CERT_ALTNAME_INVALID/,
    'Use a host name that its certificate lists. With sslrootcert, sslmode=verify-ca checks the authority alone.',
  ],
  [/CERT_HAS_EXPIRED|CERT_NOT_YET_VALID/, "Have the server's certificate renewed, or correct this machine's clock."],
  [/does not support SSL/, 'Turn TLS on at the server, or set sslmode=disable in DATABASE_URL if the network is safe.'],
  [/^E[A-Z]+ .*(open '|, read)/, 'Correct the path of the certificate or key in DATABASE_URL.'],
  [
    /no encryption|SSL off|SSL (connection is )?required|connection is insecure/i,
    'If the server demands TLS, add sslmode=verify-full to DATABASE_URL. Otherwise allow this user in pg_hba.conf.',
  ],
  [/^3D000|no such database/, 'Create the database, for example with createdb, or correct its name in DATABASE_URL.'],
  [
    /^28P01|authentication failed|password must be/,
    'Correct the user and password in DATABASE_URL. A % in the password is written %25.',
  ],
  [/^28000|no such user/, 'Correct the user in DATABASE_URL, or allow it in pg_hba.conf.'],
  [
    /unsupported startup parameter/,
    'Its pooler refuses start-up options. Take them out of DATABASE_URL and PGOPTIONS.',
  ],
  [/^53300|no more connections/, 'Raise its limit of connections, or connect through a pooler.'],
  [/ERR_INVALID_URL/, 'DATABASE_URL must look like postgres://user:password@host:5432/database.'],
  [/ENOTFOUND|EAI_AGAIN/, "Correct the host's name in DATABASE_URL."],
];
const OTHERWISE = 'Start the server or correct DATABASE_URL, or unset it to use the embedded database.';

export function connectionFailure(url: string, error: unknown): GeosummlyError {
  if (error instanceof GeosummlyError) return error;
  const { code = '' } = error as { code?: string };
  const cause = messageOf(error) || code;
  const advice = ADVICE.find(([symptom]) => symptom.test(`${code} ${cause}`))?.[1] ?? OTHERWISE;
  return new GeosummlyError('UNAVAILABLE', `Cannot connect to PostgreSQL at ${serverName(url)}: ${cause}. ${advice}`);
}
