<?xml version="1.0" encoding="UTF-8"?>
<Project xmlns="http://schemas.microsoft.com/project">
  <SaveVersion>12</SaveVersion>
  <Title>Clinic</Title>
  <StartDate>2027-03-01T08:00:00</StartDate>
  <StatusDate>2027-03-22T08:00:00</StatusDate>
  <CalendarUID>1</CalendarUID>
  <MinutesPerDay>480</MinutesPerDay>
  <Calendars>
    <Calendar>
      <UID>1</UID>
      <Name>Standard</Name>
      <IsBaseCalendar>1</IsBaseCalendar>
      <Exceptions>
        <Exception><TimePeriod><FromDate>2027-03-26T00:00:00</FromDate><ToDate>2027-03-29T23:59:00</ToDate></TimePeriod><Name>Easter</Name><Type>1</Type><DayWorking>0</DayWorking></Exception>
      </Exceptions>
    </Calendar>
  </Calendars>
  <Tasks>
    <Task>
      <UID>1</UID><ID>1</ID><Name>Substructure</Name><OutlineLevel>1</OutlineLevel><Summary>1</Summary>
    </Task>
    <Task>
      <UID>2</UID><ID>2</ID><Name>Excavate basement</Name><OutlineLevel>2</OutlineLevel><Duration>PT64H0M0S</Duration>
      <PercentComplete>100</PercentComplete><ActualStart>2027-03-01T08:00:00</ActualStart><ActualFinish>2027-03-10T17:00:00</ActualFinish>
      <ActualDuration>PT64H0M0S</ActualDuration><RemainingDuration>PT0H0M0S</RemainingDuration>
    </Task>
    <Task>
      <UID>3</UID><ID>3</ID><Name>Cast basement</Name><OutlineLevel>2</OutlineLevel><Duration>PT40H0M0S</Duration>
      <PercentComplete>100</PercentComplete><ActualStart>2027-03-11T08:00:00</ActualStart><ActualFinish>2027-03-17T17:00:00</ActualFinish>
      <ActualDuration>PT40H0M0S</ActualDuration><RemainingDuration>PT0H0M0S</RemainingDuration>
      <PredecessorLink><PredecessorUID>2</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>4</UID><ID>4</ID><Name>Superstructure</Name><OutlineLevel>1</OutlineLevel><Summary>1</Summary>
      <PredecessorLink><PredecessorUID>1</PredecessorUID><Type>1</Type><LinkLag>9600</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>5</UID><ID>5</ID><Name>Lift precast walls</Name><OutlineLevel>2</OutlineLevel><Duration>PT56H0M0S</Duration>
    </Task>
    <Task>
      <UID>6</UID><ID>6</ID><Name>Cast roof slab</Name><OutlineLevel>2</OutlineLevel><Duration>PT24H0M0S</Duration>
      <PredecessorLink><PredecessorUID>5</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>7</UID><ID>7</ID><Name>Hang façade</Name><OutlineLevel>2</OutlineLevel><Duration>PT40H0M0S</Duration>
      <PredecessorLink><PredecessorUID>5</PredecessorUID><Type>3</Type><LinkLag>14400</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>8</UID><ID>8</ID><Name>Install scanners</Name><OutlineLevel>1</OutlineLevel><Duration>PT32H0M0S</Duration>
      <PredecessorLink><PredecessorUID>4</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
    <Task>
      <UID>9</UID><ID>9</ID><Name>Open to patients</Name><OutlineLevel>1</OutlineLevel><Duration>PT0H0M0S</Duration><Deadline>2027-04-23T17:00:00</Deadline>
      <PredecessorLink><PredecessorUID>8</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink>
    </Task>
  </Tasks>
  <Resources>
    <Resource><UID>1</UID><Name>Excavator</Name><Type>1</Type><MaxUnits>1</MaxUnits></Resource>
    <Resource><UID>2</UID><Name>Concrete crew</Name><Type>1</Type><MaxUnits>1</MaxUnits></Resource>
    <Resource><UID>3</UID><Name>Tower crane</Name><Type>1</Type><MaxUnits>1</MaxUnits></Resource>
    <Resource><UID>4</UID><Name>Fitters</Name><Type>1</Type><MaxUnits>2</MaxUnits></Resource>
  </Resources>
  <Assignments>
    <Assignment><UID>1</UID><TaskUID>2</TaskUID><ResourceUID>1</ResourceUID><Units>1</Units></Assignment>
    <Assignment><UID>2</UID><TaskUID>3</TaskUID><ResourceUID>2</ResourceUID><Units>1</Units></Assignment>
    <Assignment><UID>3</UID><TaskUID>5</TaskUID><ResourceUID>3</ResourceUID><Units>1</Units></Assignment>
    <Assignment><UID>4</UID><TaskUID>6</TaskUID><ResourceUID>2</ResourceUID><Units>1</Units></Assignment>
    <Assignment><UID>5</UID><TaskUID>6</TaskUID><ResourceUID>3</ResourceUID><Units>0.5</Units></Assignment>
    <Assignment><UID>6</UID><TaskUID>7</TaskUID><ResourceUID>3</ResourceUID><Units>0.5</Units></Assignment>
    <Assignment><UID>7</UID><TaskUID>7</TaskUID><ResourceUID>4</ResourceUID><Units>2</Units></Assignment>
    <Assignment><UID>8</UID><TaskUID>8</TaskUID><ResourceUID>4</ResourceUID><Units>1</Units></Assignment>
  </Assignments>
</Project>
