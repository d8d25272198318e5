// This app ships what the others must not, to show that the search for it works.
import * as library from 'ngx-entity-storage';
import { provideMockStorage } from 'ngx-entity-storage/testing';

console.log(library, provideMockStorage);
