@path: '/odata'
service Tracker {
  @cds.query.limit.default: 2
  entity Projects {
    key ID         : UUID;
        name       : String not null;
        notes      : String default '';
        clientKey  : String;
        Tasks      : Association to many Tasks on Tasks.project = $self;

        @odata.etag
        modifiedAt : Timestamp @cds.on.insert: $now @cds.on.update: $now;
  }

  entity Tasks {
    key ID         : UUID;
        project    : Association to Projects;
        title      : String not null;
        clientKey  : String;

        @odata.etag
        modifiedAt : Timestamp @cds.on.insert: $now @cds.on.update: $now;
  }
}
