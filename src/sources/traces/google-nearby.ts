import { jsonOf } from '../http/failures.js';
import { listOf, member, textOf } from '../json-values.js';
import { addressOf } from '../providers/gateway.js';
import { nearbyCategory } from './nearby-categories.js';
import { nearbyVenue, type NearbyGateway } from './nearby-gateway.js';

const FIELDS = ['id', 'displayName', 'location', 'types', 'primaryType'].map((field) => `places.${field}`).join(',');

export const googleNearby: NearbyGateway = {
  name: 'Google Places',
  attribution: 'Google Maps',
  maxRadius: 50_000,
  maxLimit: 20,
  request: (query, { url, key }) => ({
    url: addressOf(url, '/v1/places:searchNearby'),
    method: 'POST',
    version: 'google-nearby:1',
    headers: { 'content-type': 'application/json', 'x-goog-fieldmask': FIELDS },
    secretHeaders: { 'x-goog-api-key': key },
    body: JSON.stringify({
      locationRestriction: {
        circle: { center: { latitude: query.point[1], longitude: query.point[0] }, radius: query.radius },
      },
      maxResultCount: query.limit,
      rankPreference: query.ranking.toUpperCase(),
    }),
    // With no results the reply is `{}`.
    read: (reply) =>
      listOf(member(jsonOf(reply), 'places')).flatMap((place) => {
        const types = [member(place, 'primaryType'), ...listOf(member(place, 'types'))].map(textOf).filter(Boolean);
        const found = {
          id: member(place, 'id'),
          name: member(place, 'displayName', 'text'),
          longitude: member(place, 'location', 'longitude'),
          latitude: member(place, 'location', 'latitude'),
          providerCategory: types[0],
        };
        return nearbyVenue(query, found, nearbyCategory(types));
      }),
  }),
};
